//! An aggregate function: the mean of a DOUBLE column.
//!
//! Before 2.0, DuckDB passes any C API aggregate too few states for `f(x) OVER ()` and
//! `f(x ORDER BY y)`, and can crash. An extension cannot detect that, so warn your users.

use quack_rs::prelude::*;
use quack_rs::{
    aggregate_combine_callback, aggregate_finalize_callback, aggregate_update_callback,
};

{{name_constant}}

/// The state of one group on one thread.
#[derive(Default)]
struct Mean {
    sum: f64,
    count: u64,
}

impl AggregateState for Mean {}

impl Mean {
    fn add(&mut self, value: f64) {
        self.sum += value;
        self.count += 1;
    }

    /// Must carry over every field: the target may be a state that has seen no row.
    fn merge(&mut self, other: &Self) {
        self.sum += other.sum;
        self.count += other.count;
    }

    fn result(&self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / self.count as f64)
    }
}

// These macros report a panic as a SQL error, so none unwinds into DuckDB.
aggregate_update_callback!(update, |_info, input, states| {
    // SAFETY: `input` has the one DOUBLE column that `register` declares, and `states` has an
    // initialised state for each of its rows. One state is borrowed at a time.
    unsafe {
        let chunk = DataChunk::from_raw(input);
        let values = chunk.reader(0);
        for row in (0..chunk.size()).filter(|&row| values.is_valid(row)) {
            if let Some(mean) = FfiState::<Mean>::with_state_mut(*states.add(row)) {
                mean.add(values.read_f64(row));
            }
        }
    }
});

aggregate_combine_callback!(combine, |_info, sources, targets, count| {
    for index in 0..count as usize {
        // SAFETY: both arrays hold `count` initialised states, and no source is its own target.
        let (source, target) = unsafe {
            (
                FfiState::<Mean>::with_state(*sources.add(index)),
                FfiState::<Mean>::with_state_mut(*targets.add(index)),
            )
        };
        if let (Some(source), Some(target)) = (source, target) {
            target.merge(source);
        }
    }
});

aggregate_finalize_callback!(finalize, |_info, states, output, count, offset| {
    // SAFETY: `states` holds `count` initialised states, and `output` is a DOUBLE vector with
    // room for as many rows from `offset` on.
    unsafe {
        let mut writer = VectorWriter::from_vector(output);
        for index in 0..count as usize {
            let row = offset as usize + index;
            match FfiState::<Mean>::with_state(*states.add(index)).and_then(Mean::result) {
                Some(mean) => writer.write_f64(row, mean),
                None => writer.set_null(row),
            }
        }
    }
});

pub fn register(connection: &Connection) -> ExtResult<()> {
    let function = AggregateFunctionBuilder::try_new(NAME)?
        .param(TypeId::Double)
        .returns(TypeId::Double)
        .ffi_state::<Mean>()
        .update(update)
        .combine(combine)
        .finalize(finalize);
    // SAFETY: the connection stays open for as long as the entry point runs.
    unsafe { connection.register_aggregate(function) }
}

#[cfg(test)]
mod tests {
    use super::Mean;

    #[test]
    fn merging_weighs_each_side_by_its_rows() {
        let (mut left, mut right) = (Mean::default(), Mean::default());
        left.add(1.0);
        left.add(2.0);
        right.add(6.0);
        left.merge(&right);
        assert_eq!(left.result(), Some(3.0));
    }

    #[test]
    fn no_rows_have_no_mean() {
        assert_eq!(Mean::default().result(), None);
    }
}
