//! What the tests share.

use proptest::prelude::*;
use select::{Distances, Engine, Points};

pub fn config(cases: u32) -> ProptestConfig {
    let rng_seed = prop::test_runner::RngSeed::Fixed(5);
    ProptestConfig { rng_seed, cases, failure_persistence: None, ..Default::default() }
}

/// A dimension, and two sets on a grid that may be a line or a single point, or lie far off.
pub fn sets() -> impl Strategy<Value = (usize, [Vec<f64>; 2])> {
    let frames = prop::sample::select(vec![(0.0, 1.0), (5e6, 0.1)]);
    let side = prop::sample::select(vec![0, 4, 12, 12, 1000]);
    let sides = prop::sample::select(vec![1, 2, 2, 2, 2, 3, 9])
        .prop_flat_map(move |d| prop::collection::vec(side.clone(), d));
    (frames, sides).prop_flat_map(|((origin, unit), sides)| {
        let point: Vec<_> = sides
            .iter()
            .map(|&side| (0..=side).prop_map(move |k| origin + unit * f64::from(k)))
            .collect();
        let set =
            |len| prop::collection::vec(point.clone(), len).prop_map(|points| points.concat());
        (
            Just(sides.len()),
            [set(2..400).boxed(), prop_oneof![1 => set(1..2), 4 => set(2..400)].boxed()],
        )
    })
}

/// The distances among the first set and between both, each with its sorted table.
pub fn questions<'a>(a: Points<'a>, b: Points<'a>) -> [(Distances<'a>, Vec<f64>); 2] {
    let table = |second: Points<'a>, skip: fn(usize) -> usize| {
        let rows = a.iter().enumerate().flat_map(|(i, p)| {
            second.iter().skip(skip(i)).map(move |q| geom::distance_sq(p, q).sqrt())
        });
        let mut table: Vec<f64> = rows.collect();
        table.sort_unstable_by(f64::total_cmp);
        table
    };
    [(Distances::among(a), table(a, |i| i + 1)), (Distances::between(a, b), table(b, |_| 0))]
}

pub fn engines(dimension: usize) -> impl Iterator<Item = Engine> {
    Engine::ALL.iter().copied().filter(move |&engine| engine != Engine::Paper || dimension == 2)
}
