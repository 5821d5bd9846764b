//! What holds for the two-sided distance alone.

use frechet_shortcuts::{Engine, Frechet, Measure};
use proptest::prelude::*;
use workloads::{Family, baseline};

use crate::support::{config, curves};

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn it_is_symmetric_and_at_most_either_one_sided_distance(curves in curves(&[1, 2, 3, 5], 200)) {
        let (a, b) = curves.points();
        let both_ways = |measure| [(a, b), (b, a)].map(|(a, b)| Frechet::new(measure).compare(a, b).unwrap());
        let [one, other] = both_ways(Measure::TwoSided);
        prop_assert_eq!(one.distance, other.distance);
        prop_assert_eq!(one.explanation.outliers.track, other.explanation.outliers.reference);
        prop_assert!(both_ways(Measure::OneSided).iter().all(|found| one.distance <= found.distance));
    }
}

/// Between them, these take the sparse table in one stretch and in several, and sweeps alone.
#[test]
fn every_family_equals_the_table() {
    for (seed, family) in
        (0..3).flat_map(|seed| Family::ALL.iter().map(move |family| (seed, family)))
    {
        let (track, reference) = family.generate(2_500, seed);
        let expected = baseline::two_sided(&track, &reference);
        let frechet = Frechet::new(Measure::TwoSided);
        assert_eq!(frechet.distance(&track, &reference), Ok(expected), "{family:?}");
        assert_eq!(
            [expected, expected.next_down()].map(|leash| frechet.within(&reference, &track, leash)),
            [Ok(true), Ok(false)]
        );
        let (track, reference) = family.generate(400, seed);
        assert_eq!(
            frechet.engine(Engine::Paper).distance(&track, &reference),
            Ok(baseline::two_sided(&track, &reference))
        );
    }
}
