//! The entry point of the `{{name}}` extension for DuckDB.

// duckext:modules (`duckext add` declares each new module above this line)

use quack_rs::prelude::*;

/// Runs on `LOAD`. An error or a panic in here fails the `LOAD` with its message.
fn register(connection: &Connection) -> ExtResult<()> {
    // duckext:register (`duckext add` registers each new function above this line)
    Ok(())
}

// DuckDB derives this symbol from the name of the extension's file.
entry_point_v2!({{entry_point_arguments}});
