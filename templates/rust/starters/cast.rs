//! A type for colours such as `#ff8800`, stored as UINTEGER, with casts from and to VARCHAR.
//!
//! A cast between two built-in types would replace DuckDB's own for the whole database. These
//! involve a type that the extension owns, so they change nothing else.

use quack_rs::cast_callback;
use quack_rs::prelude::*;

{{name_constant}}

fn parse(text: &str) -> Option<u32> {
    let digits = text.strip_prefix('#').filter(|digits| digits.len() == 6)?;
    digits
        .chars()
        .try_fold(0, |color, digit| Some(color * 16 + digit.to_digit(16)?))
}

// This macro reports a panic as a failed cast, so none unwinds into DuckDB.
cast_callback!(from_text, |info, count, input, output| {
    let mut all_converted = true;
    // SAFETY: `info` is live during the callback. `input` holds `count` VARCHAR rows and `output`
    // has room for as many UINTEGER rows. Only rows that are not NULL are read.
    unsafe {
        let cast = CastFunctionInfo::new(info);
        let reader = VectorReader::from_vector(input, count as usize);
        let mut writer = VectorWriter::from_vector(output);
        for row in 0..count as usize {
            if !reader.is_valid(row) {
                writer.set_null(row);
                continue;
            }
            let text = reader.read_str(row);
            if let Some(color) = parse(text) {
                writer.write_u32(row, color);
                continue;
            }
            // This makes the row NULL for TRY_CAST, and is the error that CAST fails with.
            let message = format!("'{text}' is not a color of the form #rrggbb");
            cast.set_row_error(&message, row as u64, output);
            all_converted = false;
            if cast.cast_mode() == CastMode::Normal {
                break;
            }
        }
    }
    all_converted
});

cast_callback!(to_text, |_info, count, input, output| {
    // SAFETY: `input` holds `count` UINTEGER rows and `output` has room for as many VARCHAR rows.
    unsafe {
        let reader = VectorReader::from_vector(input, count as usize);
        let mut writer = VectorWriter::from_vector(output);
        for row in 0..count as usize {
            if reader.is_valid(row) {
                writer.write_varchar(row, &format!("#{:06x}", reader.read_u32(row)));
            } else {
                writer.set_null(row);
            }
        }
    }
    true
});

fn color_type() -> LogicalType {
    let color = LogicalType::new(TypeId::UInteger);
    // SAFETY: the type was just created, and `NAME` holds no NUL byte.
    unsafe { color.set_alias(NAME) };
    color
}

pub fn register(connection: &Connection) -> ExtResult<()> {
    let text_type = || LogicalType::new(TypeId::Varchar);
    let reading = CastFunctionBuilder::new_logical(text_type(), color_type()).function(from_text);
    let writing = CastFunctionBuilder::new_logical(color_type(), text_type()).function(to_text);
    // SAFETY: the connection stays open for as long as the entry point runs.
    unsafe {
        color_type().register(connection.as_raw_connection())?;
        connection.register_cast(reading)?;
        connection.register_cast(writing)
    }
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn reads_six_hex_digits_in_either_case() {
        assert_eq!(parse("#Ff8800"), Some(0xff_88_00));
    }

    #[test]
    fn refuses_anything_else() {
        for text in ["", "ff8800", "#ff880", "#ff88000", "#+f8800", "#ééé"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
