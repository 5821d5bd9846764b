//! Counts the pairs within a radius, from any decomposition.

use cutting::{Biclique, Decompose, Sink};
use geom::{DistanceSq, Interval, Table};

pub(crate) fn count(decomposer: &impl Decompose, radius: DistanceSq) -> u64 {
    let mut counter = Counter { radius, count: 0, work: 0 };
    decomposer.decompose(Interval::within(radius), &mut counter);
    decomposer.meter().add_work(counter.work);
    counter.count
}

struct Counter {
    radius: DistanceSq,
    count: u64,
    work: u64,
}

impl Sink for Counter {
    fn inside(&mut self, biclique: Biclique<'_>) {
        self.count += biclique.pairs();
    }

    fn undecided(&mut self, biclique: Biclique<'_>, table: Table<'_>) {
        self.count += table.count_within(self.radius);
        self.work += biclique.pairs();
    }

    fn fork(&mut self) -> Self {
        Self { count: 0, work: 0, ..*self }
    }

    fn join(&mut self, fork: Self) {
        self.count += fork.count;
        self.work += fork.work;
    }
}
