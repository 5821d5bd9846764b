//! Every engine against `naive`, and every explanation against the checker.

use frechet_shortcuts::{Engine, Pair, Points, Step, Verdict};
use proptest::prelude::*;
use workloads::Family;

use crate::support::{VARIANTS, config, curves, engines, variant};

fn assert_engines_agree(name: &str, track: Points<'_>, reference: Points<'_>) {
    let expected = variant(name).engine(Engine::Naive).distance(track, reference).unwrap();
    for engine in engines(name, track.dimension()) {
        let frechet = variant(name).engine(engine);
        let pair = frechet.pair(track, reference).unwrap();
        let found = pair.solve().unwrap().distance();
        assert!(found == expected, "{name}, {engine:?}: {found}, not {expected}");
        assert!(pair.within(expected).unwrap(), "{name}, {engine:?}");
        assert!(
            expected == 0.0 || !pair.within(expected.next_down()).unwrap(),
            "{name}, {engine:?}"
        );
    }
}

/// Returns the matching, and the distance.
fn assert_explained(
    name: &str,
    track: Points<'_>,
    reference: Points<'_>,
    pair: &Pair<'_>,
) -> (Vec<Step>, f64) {
    let solution = pair.solve().unwrap();
    let (explanation, matching) =
        (pair.explain(&solution).unwrap(), pair.matching(&solution).unwrap());
    let distance = solution.distance();
    assert_eq!(pair.check(&matching, distance), Ok(()), "{name}: {matching:?}");
    let outliers = &explanation.outliers;
    assert!(
        matching.iter().all(|step| outliers.track.binary_search(&step.track).is_err()),
        "{name}"
    );

    let Step { track: row, reference: at, .. } = explanation.bottleneck;
    let edge = geom::Segment::new(reference.get(at as usize), reference.get(at.ceil() as usize));
    let length = edge.distance_sq_at(at.fract(), track.get(row)).sqrt();
    assert!((length - distance).abs() <= 1e-9 * distance, "{name}: {explanation:?} is {length}");
    assert!(outliers.track.binary_search(&row).is_err(), "{name}");
    assert!(
        distance == 0.0 || matches!(pair.survey(distance.next_down()), Ok(Verdict::BlockedAt(_)))
    );
    (matching, distance)
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn engines_agree_on_short_curves(curves in curves(&[1, 2, 3, 5], 12)) {
        let (track, reference) = curves.points();
        VARIANTS.iter().for_each(|name| assert_engines_agree(name, track, reference));
    }

    #[test]
    fn no_skipped_point_fits_into_the_matching(curves in curves(&[1, 2, 3, 5], 12)) {
        let (track, reference) = curves.points();
        for name in VARIANTS {
            let frechet = variant(name);
            let pair = frechet.pair(track, reference).unwrap();
            let (matching, distance) = assert_explained(name, track, reference, &pair);
            // The checker's tolerance must not let a near miss in.
            let leash = if name.starts_with("semi") { distance * (1.0 - 1e-6) } else { distance };
            for (k, jump) in matching.windows(2).enumerate() {
                for column in (jump[0].reference as usize + 1..jump[1].reference as usize).filter(|_| *name == "two-sided") {
                    let mut longer = matching.clone();
                    longer.insert(k + 1, Step::new(jump[0].track, column as f64, 0.0));
                    prop_assert!(pair.check(&longer, leash).is_err(), "{name}: {longer:?}");
                }
                for (row, at) in (jump[0].track + 1..jump[1].track).flat_map(|row| jump.iter().map(move |at| (row, at))) {
                    let mut longer = matching.clone();
                    longer.insert(k + 1, Step::new(row, at.reference, 0.0));
                    prop_assert!(pair.check(&longer, leash).is_err(), "{name}: {longer:?}");
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn engines_agree_where_strides_begin(curves in curves(&[1, 2, 3, 5], 300)) {
        let (track, reference) = curves.points();
        for name in VARIANTS {
            assert_engines_agree(name, track, reference);
            assert_explained(name, track, reference, &variant(name).pair(track, reference).unwrap());
        }
    }
}

/// The table is too slow at these sizes, but a plain decision on each side pins the answer.
#[test]
fn the_sweep_and_the_split_walk_are_exact_on_every_family() {
    for (seed, (m, n)) in
        [(3_000, 3_000), (9_000, 2_500), (500, 6_000), (40_000, 40_000)].into_iter().enumerate()
    {
        for family in Family::ALL {
            let (track, reference) = family.lopsided([m, n], seed as u64);
            for name in
                VARIANTS.iter().filter(|name| name.contains("one-sided") || name.contains("semi"))
            {
                let (auto, plain) = (variant(name), variant(name).engine(Engine::Naive));
                let pair = auto.pair(&track, &reference).unwrap();
                let (_, distance) =
                    assert_explained(name, (&track).into(), (&reference).into(), &pair);
                let within = |leash| plain.within(&track, &reference, leash).unwrap();
                assert!(
                    within(distance) && !within(distance.next_down()),
                    "{family:?} {name} {m} {n}"
                );
            }
        }
    }
}
