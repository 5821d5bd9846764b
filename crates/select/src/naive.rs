//! The definitions: every pair, one by one, in constant memory.

use geom::{DistanceSq, Meter, Pair, Pairs};

fn all<'a>(pairs: Pairs<'a>, meter: &'a Meter) -> impl Iterator<Item = Pair> {
    meter.add_work(pairs.count());
    pairs.iter().take_while(|_| !meter.is_stopped())
}

pub(crate) fn count(pairs: Pairs<'_>, radius: DistanceSq, meter: &Meter) -> u64 {
    all(pairs, meter).filter(|pair| pair.distance <= radius).count() as u64
}

/// Finds the rank's distance sixteen bits at a time, since floats sort as their bits do.
pub(crate) fn select(pairs: Pairs<'_>, mut rank: u64, meter: &Meter) -> Option<Pair> {
    let bits = |pair: &Pair| pair.distance.get().to_bits();
    let mut prefix = 0;
    for shift in [48, 32, 16, 0] {
        let mut counts = vec![0u64; 1 << 16];
        for digits in all(pairs, meter)
            .map(|pair| bits(&pair) >> shift)
            .filter(|digits| digits >> 16 == prefix)
        {
            counts[digits as usize & 0xffff] += 1;
        }
        let mut digit = 0;
        while rank > *counts.get(digit)? {
            rank -= counts[digit];
            digit += 1;
        }
        prefix = prefix << 16 | digit as u64;
    }
    all(pairs, meter).find(|pair| bits(pair) == prefix)
}
