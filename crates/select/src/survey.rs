//! One pass over a decomposition that counts and samples the pairs in an interval.

use cutting::{Biclique, Decompose, Sink};
use geom::{Interval, Pair, Pairs, Table};

use crate::random::{Coin, Reservoir};

/// What a pass found.
pub(crate) struct Survey {
    /// The pairs nearer than the interval. Only complete if every undecided pair was tested.
    pub nearer: u64,
    /// The pairs that are known to be in the interval without sampling.
    pub sure: Reservoir,
    /// Where undecided pairs were only sampled: those of the sample that are in the interval.
    pub hits: Reservoir,
}

impl Survey {
    pub fn new(mut sure: Reservoir) -> Self {
        Self { nearer: 0, hits: sure.fork(), sure }
    }

    pub fn fork(&mut self) -> Self {
        Self { nearer: 0, sure: self.sure.fork(), hits: self.hits.fork() }
    }

    pub fn join(&mut self, fork: Self) {
        self.nearer += fork.nearer;
        self.sure.join(fork.sure);
        self.hits.join(fork.hits);
    }

    /// Tests the undecided pairs that `probe` picks, or without one all of them.
    pub fn run(self, decomposer: &impl Decompose, interval: Interval, probe: Option<Coin>) -> Self {
        let mut sink = Surveyor {
            pairs: decomposer.pairs(),
            interval,
            probe,
            survey: self,
            marks: Vec::new(),
            work: 0,
        };
        decomposer.decompose(interval, &mut sink);
        decomposer.meter().add_work(sink.work + sink.survey.sure.kept.len() as u64);
        sink.survey
    }
}

struct Surveyor<'a> {
    pairs: Pairs<'a>,
    interval: Interval,
    probe: Option<Coin>,
    survey: Survey,
    /// Scratch for the vector kernel.
    marks: Vec<u8>,
    work: u64,
}

fn nth(pairs: &Pairs<'_>, Biclique { left, right }: Biclique<'_>, index: u64) -> Pair {
    let width = right.len() as u64;
    pairs.get(left[(index / width) as usize], right[(index % width) as usize])
}

impl Sink for Surveyor<'_> {
    fn inside(&mut self, biclique: Biclique<'_>) {
        self.survey.sure.offer(biclique.pairs(), |index| nth(&self.pairs, biclique, index));
    }

    fn undecided(&mut self, biclique: Biclique<'_>, table: Table<'_>) {
        let Some(probe) = &mut self.probe else {
            let mut sifted = table.sift(self.interval, &mut self.marks);
            self.survey.nearer += sifted.nearer;
            self.work += biclique.pairs();
            let mut next = 0;
            return self.survey.sure.offer(sifted.inside, |index| {
                let [left, right] =
                    sifted.nth((index - next) as usize).expect("as many as were counted");
                next = index + 1;
                self.pairs.get(biclique.left[left], biclique.right[right])
            });
        };
        let mut items = 0..biclique.pairs();
        while let Some(index) = probe.pick(&mut items) {
            let pair = nth(&self.pairs, biclique, index);
            self.survey.hits.offer(self.interval.contains(pair.distance).into(), |_| pair);
            self.work += 1;
        }
    }

    fn nearer(&mut self, pairs: u64) {
        self.survey.nearer += pairs;
    }

    fn fork(&mut self) -> Self {
        let probe = self.probe.as_mut().map(|probe| probe.fork(probe.rate()));
        Self { probe, survey: self.survey.fork(), marks: Vec::new(), work: 0, ..*self }
    }

    fn join(&mut self, fork: Self) {
        self.survey.join(fork.survey);
        self.work += fork.work;
    }
}
