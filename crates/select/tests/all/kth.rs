//! Exact and approximate selection against the sorted table.

use proptest::prelude::*;
use select::{Distances, Engine, Error, Meter, Method, Points};
use workloads::Family;

use crate::support::{config, engines, questions, sets};

fn assert_exact(a: Points<'_>, b: Points<'_>, seed: u64) {
    for (second, (distances, table)) in [a, b].into_iter().zip(questions(a, b)) {
        let n = table.len();
        for (rank, engine) in [1, (n / 100).max(1), n.div_ceil(2), n]
            .into_iter()
            .flat_map(|k| engines(a.dimension()).map(move |e| (k, e)))
        {
            let found = distances.clone().engine(engine).seed(seed).kth(rank as u64).unwrap();
            assert_eq!(found.distance, table[rank - 1], "{engine:?}, rank {rank} of {n}");
            assert_eq!(
                geom::distance_sq(a.get(found.pair[0]), second.get(found.pair[1])).sqrt(),
                found.distance
            );
        }
        assert!(Distances::among(a).kth(1).is_ok_and(|found| found.pair[0] < found.pair[1]));
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn engines_select_from_the_sorted_table((d, [a, b]) in sets(), seed: u64) {
        assert_exact(Points::new(&a, d).unwrap(), Points::new(&b, d).unwrap(), seed);
    }
}

#[test]
fn every_family_is_exact() {
    for family in Family::ALL {
        let (a, b) = family.generate(700, 1);
        assert_exact((&a).into(), (&b).into(), 0);
    }
}

/// Among hundreds of seeds, some brackets miss their rank, and some straddle two heavy ties.
#[test]
fn no_seed_changes_an_exact_distance() {
    let (a, b) = Family::Cloud.generate(300, 2);
    let two_values: Vec<_> = (0..300).map(|k| [f64::from(k % 2), 0.0]).collect();
    let table = &questions((&a).into(), (&b).into())[1].1;
    for seed in 0..600 {
        assert_eq!(
            Distances::between(&a, &b).seed(seed).kth(45_000).unwrap().distance,
            table[44_999]
        );
        let found =
            Distances::between(&two_values, &two_values).seed(seed).kth(45_000 + seed % 2).unwrap();
        assert_eq!(found.distance, (seed % 2) as f64);
    }
}

#[test]
fn approximate_ranks_stay_within_the_slack() {
    for family in [Family::Cloud, Family::Grid] {
        let (a, b) = family.generate(200, 3);
        let both = questions((&a).into(), (&b).into());
        let mut inexact = [0, 0];
        for seed in 0..200 {
            let (distances, table) = &both[seed % 2];
            let n = table.len();
            // Slack below √k, below and above the number of points, and above k.
            let (rank, slack) = [
                (n / 2, 20),
                (900, 190),
                (n / 2, 3000),
                (n, 2000),
                (5, 4000),
                (n / 3, 9 * n),
                (1, 30),
            ][seed % 7];
            for (&method, inexact) in Method::ALL.iter().zip(&mut inexact) {
                let asked =
                    distances.clone().slack(slack as u64).method(Some(method)).seed(seed as u64);
                let distance = asked.kth(rank as u64).unwrap().distance;
                let allowed =
                    table[rank.saturating_sub(slack + 1)]..=table[(rank + slack).min(n) - 1];
                assert!(allowed.contains(&distance), "{family:?}, {method:?}, seed {seed}");
                *inexact += usize::from(distance != table[rank - 1]);
            }
        }
        assert!(
            inexact.iter().all(|&count| count > 20),
            "the methods hardly approximated: {inexact:?}"
        );
    }
}

#[test]
fn slack_saves_work_and_a_large_sample_is_not_stored() {
    let (a, b) = Family::Cloud.generate(3000, 4);
    let run = |slack, method| {
        let meter = Meter::new();
        let distances = Distances::between(&a, &b).meter(meter.clone());
        let distance =
            distances.clone().slack(slack).method(method).quantile(0.5).unwrap().distance;
        let work = meter.work();
        assert!(distances.count_within(distance).unwrap().abs_diff(4_500_000) <= slack);
        work
    };
    assert!(run(1_000_000, None) < run(0, None) / 100);
    assert!(run(100_000, Some(Method::Sample)) > 1 << 17);
}

#[test]
fn impossible_questions_are_errors() {
    let three = Distances::among(&[[0.0], [1.0], [3.0]]);
    assert_eq!([0.0, 0.34, 1.0].map(|q| three.quantile(q).unwrap().distance), [1.0, 2.0, 3.0]);
    assert_eq!(
        three.kth(0).unwrap_err().to_string(),
        "rank 0 is not among the 3 pairs: ranks start at 1"
    );
    assert!(matches!(three.kth(4), Err(Error::Rank { rank: 4, .. })));
    assert!(
        [-0.1, 1.1, f64::NAN].iter().all(|&q| matches!(three.quantile(q), Err(Error::Quantile(_))))
    );
    assert_eq!(Distances::among(&[[1.0]]).quantile(0.5), Err(Error::NoPairs));
    assert_eq!(three.clone().failure_probability(0.0).kth(1), Err(Error::Probability(0.0)));
    assert_eq!(three.clone().method(Some(Method::Cutting)).kth(1), Err(Error::NotPlanar));
    assert_eq!(three.engine(Engine::Paper).kth(1), Err(Error::NotPlanar));
}

#[test]
fn a_decimal_quantile_has_its_decimal_rank() {
    let line: Vec<_> = (1..=100).map(|k| [f64::from(k)]).collect();
    for percent in 1..=100 {
        assert_eq!(
            Distances::between(&[[0.0]], &line).quantile(percent as f64 / 100.0).unwrap().rank,
            percent
        );
    }
}
