//! The classic distance and its budget.

use frechet_shortcuts::{Engine, Frechet, MaxOutliers, Measure, Points, Verdict};
use proptest::prelude::*;
use workloads::{Family, baseline};

use crate::support::{config, curves};

fn with_budget(budget: usize) -> Frechet {
    Frechet::new(Measure::Classic).max_outliers(Some(MaxOutliers::Count(budget)))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn a_budget_equals_trying_every_set_to_drop(curves in curves(&[1, 2, 3], 8), budget in 0..8usize) {
        let (track, reference) = curves.points();
        let without = |dropped: &dyn Fn(usize) -> bool| {
            let kept: Vec<f64> = (0..track.len()).filter(|&row| !dropped(row)).flat_map(|row| track.get(row)).copied().collect();
            with_budget(0).engine(Engine::Naive).distance(Points::new(&kept, curves.dimension).unwrap(), reference).unwrap()
        };
        let sets = (0..1u32 << track.len().saturating_sub(2)).filter(|set| set.count_ones() as usize <= budget);
        let tried = sets.map(|set| (without(&|row| set << 1 >> row & 1 == 1), set.count_ones() as usize));
        let best = tried.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();

        let found = with_budget(budget).compare(track, reference).unwrap();
        let dropped = found.explanation.outliers.track;
        prop_assert_eq!((found.distance, dropped.len()), best);
        prop_assert_eq!(without(&|row| dropped.contains(&row)), best.0);
    }
}

#[test]
fn very_unequal_lengths_and_every_family_equal_the_table() {
    for (seed, (m, n)) in
        [(2_100, 2_100), (5, 9_000), (9_000, 70), (700, 4_100)].into_iter().enumerate()
    {
        for family in Family::ALL {
            let (track, reference) = family.lopsided([m, n], seed as u64);
            let (frechet, expected) =
                (Frechet::new(Measure::Classic), baseline::classic(&track, &reference));
            let found = frechet.compare(&track, &reference).unwrap();
            assert_eq!(found.distance, expected, "{family:?} {m} {n}");
            let pair = frechet.pair(&track, &reference).unwrap();
            assert_eq!(
                (pair.check(&found.matching, expected), pair.within(expected.next_down())),
                (Ok(()), Ok(false))
            );
        }
    }
}

#[test]
fn a_budget_cannot_skip_a_long_detour() {
    let reference: Vec<_> = (0..50).map(|k| [f64::from(k), 0.0]).collect();
    let mut track = reference.clone();
    track[20..25].iter_mut().for_each(|point| point[1] = 40.0);
    let percent =
        |text: &str| Frechet::new(Measure::Classic).max_outliers(Some(text.parse().unwrap()));
    assert_eq!(
        ["9.9%", "10%"].map(|text| percent(text).distance(&track, &reference)),
        [Ok(40.0), Ok(3.0)]
    );
    assert_eq!(
        with_budget(4).pair(&track, &reference).unwrap().survey(3.0),
        Ok(Verdict::BlockedAt(Some(22.0)))
    );
    assert!(
        ["-1", "101%", "2.5", "NaN%", ""].iter().all(|text| text.parse::<MaxOutliers>().is_err())
    );
    assert!(
        percent("1")
            .engine(Engine::Paper)
            .validate()
            .unwrap_err()
            .to_string()
            .contains("no algorithm")
    );
    assert!(Frechet::default().max_outliers(Some(MaxOutliers::Count(0))).validate().is_err());
}
