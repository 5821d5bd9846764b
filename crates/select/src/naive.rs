//! The definitions: every pair, one by one, in constant memory.

use geom::{DistanceSq, Meter, Pair, Pairs};

fn all<'a>(pairs: Pairs<'a>, meter: &'a Meter) -> impl Iterator<Item = Pair> {
    meter.add_work(pairs.count());
    pairs.iter().take_while(|_| !meter.is_stopped())
}

pub(crate) fn count(pairs: Pairs<'_>, radius: DistanceSq, meter: &Meter) -> u64 {
    all(pairs, meter).filter(|pair| pair.distance <= radius).count() as u64
}
