//! A scalar function: one VARCHAR in, one VARCHAR out.

use quack_rs::prelude::*;

{{name_constant}}

fn greet(name: &str) -> String {
    format!("Hello, {name}!")
}

pub fn register(connection: &Connection) -> ExtResult<()> {
    // `map1_str` answers NULL for NULL without calling `greet`, and reports a panic as a SQL error.
    let function = ScalarFunctionBuilder::map1_str(NAME, greet)?;
    // SAFETY: the connection stays open for as long as the entry point runs.
    unsafe { connection.register_typed_scalar(function) }
}

#[cfg(test)]
mod tests {
    use super::greet;

    #[test]
    fn greets_by_name() {
        assert_eq!(greet("Ada"), "Hello, Ada!");
    }

    #[test]
    fn keeps_multi_byte_text_whole() {
        assert_eq!(greet("鴨 🦆"), "Hello, 鴨 🦆!");
    }
}
