//! A table function: `(count, start := 1)` gives `count` numbered rows, on several threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use quack_rs::prelude::*;
use quack_rs::{table_bind_callback, table_init_callback, table_scan_callback};

{{name_constant}}
const COLUMNS: [(&str, TypeId); 2] = [("n", TypeId::BigInt), ("label", TypeId::Varchar)];
/// A thread claims this many rows at a time, so that threads seldom contend.
const BATCH_ROWS: u64 = 16_384;

/// Bind data: the arguments. A prepared statement reuses them, so they never change.
struct Series {
    start: i64,
    count: u64,
}

/// Init data: what all threads of one scan share.
struct Scan {
    next_row: AtomicU64,
    /// For each output vector, the column that the query wants in it.
    projection: Vec<Option<usize>>,
}

/// Local init data: the rows that one thread has claimed and not yet written.
type Batch = Range<u64>;

impl Series {
    fn new(count: Option<i64>, start: Option<i64>) -> Result<Self, &'static str> {
        let count = count.and_then(|count| u64::try_from(count).ok());
        let count = count.ok_or("count must be zero or more")?;
        let start = start.ok_or("start must not be NULL")?;
        let last = start.checked_add_unsigned(count.saturating_sub(1));
        last.ok_or("the last row would not fit in a BIGINT")?;
        Ok(Self { start, count })
    }
}

// These macros report a panic as a SQL error, so none unwinds into DuckDB.
table_bind_callback!(bind, |info| {
    // SAFETY: `info` is live during the callback, and `register` declares both parameters.
    let (bind, count, start) = unsafe {
        let bind = BindInfo::new(info);
        let count = bind.get_parameter_value(0);
        let start = bind.get_named_parameter_value("start");
        (bind, count, start)
    };
    // A null handle means that the argument was left out; a SQL NULL reads as `None`.
    let omitted = start.is_null();
    let start = if omitted { Some(1) } else { start.as_i64() };
    let series = match Series::new(count.as_i64(), start) {
        Ok(series) => series,
        Err(message) => return bind.set_error(message),
    };
    for (name, type_id) in COLUMNS {
        bind.add_result_column(name, type_id);
    }
    bind.set_cardinality(series.count, true);
    // SAFETY: the bind data is set once, and every reader asks for a `Series`.
    unsafe { FfiBindData::set(info, series) };
});

table_init_callback!(init, |info| {
    // SAFETY: `info` is live during the callback, and `bind` stored a `Series`.
    let (init, series) = unsafe {
        let series = FfiBindData::<Series>::get_from_init(info);
        (InitInfo::new(info), series.expect("bind ran"))
    };
    init.set_max_threads(series.count.div_ceil(BATCH_ROWS).max(1));
    let projection = (0..init.projected_column_count())
        .map(|vector| init.projected_column_index(vector))
        .collect();
    let scan = Scan {
        next_row: AtomicU64::new(0),
        projection,
    };
    // SAFETY: the init data is set once, and every reader asks for a `Scan`.
    unsafe { FfiInitData::set(info, scan) };
});

table_init_callback!(local_init, |info| {
    // SAFETY: the local data is set once per thread, and every reader asks for a `Batch`.
    unsafe { FfiLocalInitData::<Batch>::set(info, 0..0) };
});

table_scan_callback!(scan, |info, output| {
    // SAFETY: these are the types stored above. Only the batch is borrowed mutably, and it
    // belongs to this thread. `output` is live during the callback.
    let (series, scan, batch, mut chunk) = unsafe {
        (
            FfiBindData::<Series>::get_from_function(info).expect("bind ran"),
            FfiInitData::<Scan>::get(info).expect("init ran"),
            FfiLocalInitData::<Batch>::get_mut(info).expect("local init ran"),
            ChunkWriter::new(output),
        )
    };
    if batch.is_empty() {
        let first = scan.next_row.fetch_add(BATCH_ROWS, Ordering::Relaxed);
        *batch = first..series.count.min(first + BATCH_ROWS);
    }
    // Dropping `chunk` sets its size to the rows taken. An empty chunk ends this thread's scan.
    let rows = batch.take(chunk.capacity());
    let numbers: Vec<(usize, i64)> = rows
        .filter_map(|row| Some((chunk.next_row()?, series.start.wrapping_add_unsigned(row))))
        .collect();
    for (vector, column) in scan.projection.iter().enumerate() {
        // SAFETY: the chunk has one vector per projected column, of the type in `COLUMNS`, and
        // `next_row` keeps within its capacity.
        unsafe {
            let mut writer = chunk.writer(vector);
            for &(row, n) in &numbers {
                match column {
                    Some(0) => writer.write_i64(row, n),
                    Some(1) => writer.write_varchar(row, &format!("row {n}")),
                    // `count(*)` may ask for a placeholder that is none of our columns.
                    _ => writer.set_null(row),
                }
            }
        }
    }
});

pub fn register(connection: &Connection) -> ExtResult<()> {
    let function = TableFunctionBuilder::try_new(NAME)?
        .param(TypeId::BigInt)
        .named_param("start", TypeId::BigInt)
        .projection_pushdown(true)
        .bind(bind)
        .init(init)
        .local_init(local_init)
        .scan(scan);
    // SAFETY: the connection stays open for as long as the entry point runs.
    unsafe { connection.register_table(function) }
}

#[cfg(test)]
mod tests {
    use super::Series;

    #[test]
    fn the_last_row_must_fit() {
        assert!(Series::new(Some(1), Some(i64::MAX)).is_ok());
        assert!(Series::new(Some(2), Some(i64::MAX)).is_err());
    }
}
