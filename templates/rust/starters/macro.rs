//! A SQL macro: `(value, low, high)` keeps a value between two bounds.
//!
//! The C API makes a macro only by running `CREATE MACRO`, which writes to the user's database.
//! So the macro outlives the session there, and a read-only database cannot take it.

use quack_rs::prelude::*;

{{name_constant}}
const BODY: &str = "CASE WHEN value < low THEN low WHEN value > high THEN high ELSE value END";

fn is_read_only(connection: &Connection) -> ExtResult<bool> {
    let sql = "FROM duckdb_databases() WHERE database_name = current_database() AND readonly";
    // SAFETY: the connection stays open for as long as the entry point runs.
    let mut result = unsafe { connection.query(sql) }?;
    // Dropping `result` destroys it, on the error path too.
    Ok(result.next_chunk()?.is_some())
}

pub fn register(connection: &Connection) -> ExtResult<()> {
    // Failing here would take the extension's other functions away as well.
    if is_read_only(connection)? {
        return Ok(());
    }
    // This is `CREATE OR REPLACE`, so a database that holds it from an earlier load is no error.
    let clamp = SqlMacro::scalar(NAME, &["value", "low", "high"], BODY)?;
    // SAFETY: the connection stays open for as long as the entry point runs.
    unsafe { connection.register_sql_macro(clamp) }
}
