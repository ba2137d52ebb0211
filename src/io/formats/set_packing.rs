//! Set packing: `m n`, the weights, then for each constraint a count and its variables.

use crate::graph::check_vertex_count;
use crate::io::text::Text;
use crate::{Result, SetPacking, memory};

pub(in crate::io) fn read(text: &mut Text) -> Result<SetPacking> {
    text.first_numeric_row("line with the numbers of constraints and variables")?;
    let mut numbers = Numbers { text, next: 0 };
    let constraint_count =
        numbers.take(|text, column| text.count(column, "the number of constraints"))?;
    let n = numbers.take(|text, column| text.count(column, "the number of variables"))?;
    let limit = numbers.text.options.memory_limit;
    check_vertex_count(n, limit)?;
    let weights = (0..n).map(|_| numbers.take(Text::number)).collect::<Result<Vec<_>>>()?;
    let (mut members, mut constraints) = (Vec::new(), Vec::new());
    for _ in 0..constraint_count {
        let start = members.len();
        for _ in 0..numbers.take(|text, column| text.count(column, "the size of a constraint"))? {
            memory::push(
                &mut members,
                numbers.take(|text, column| text.vertex(column, 1, n))?,
                limit,
            )?;
        }
        memory::push(&mut constraints, start..members.len(), limit)?;
    }
    if numbers.next < numbers.text.width() || numbers.text.next_row()? {
        return Err(numbers.text.error(format!(
            "there is more after the {constraint_count} constraints of the header"
        )));
    }
    SetPacking::within(limit, weights, constraints.into_iter().map(|range| &members[range]))
}

/// The fields of a file one after another, wherever its lines break.
struct Numbers<'t, 'a> {
    text: &'t mut Text<'a>,
    next: usize,
}

impl<'a> Numbers<'_, 'a> {
    fn take<T>(&mut self, parse: impl FnOnce(&mut Text<'a>, usize) -> Result<T>) -> Result<T> {
        if self.next == self.text.width() {
            if !self.text.next_row()? {
                return Err(self.text.error("the file is cut short: the header promises more"));
            }
            self.next = 0;
        }
        self.next += 1;
        parse(self.text, self.next - 1)
    }
}
