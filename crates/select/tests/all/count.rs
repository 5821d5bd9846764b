//! Counting against the sorted table.

use proptest::prelude::*;
use select::{Coords, Distances, Engine, Error, Points};

use crate::support::{config, engines, questions, sets};

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn engines_count_ties_at_the_radius_and_not_below((d, [a, b]) in sets(), pick: prop::sample::Index) {
        for (distances, table) in questions(Points::new(&a, d).unwrap(), Points::new(&b, d).unwrap()) {
            let tie = *pick.get(&table);
            for radius in [0.0, tie, tie.next_down().max(0.0), f64::INFINITY] {
                for engine in engines(d) {
                    let count = distances.clone().engine(engine).count_within(radius).unwrap();
                    prop_assert_eq!(count as usize, table.partition_point(|&x| x <= radius), "{:?}", engine);
                }
            }
        }
    }
}

#[test]
fn counts_pass_32_bits() {
    let same = vec![[5e6, 0.1]; 100_000];
    for engine in [Engine::Auto, Engine::Paper] {
        assert_eq!(
            Distances::between(&same, &same).engine(engine).count_within(0.0),
            Ok(10_000_000_000)
        );
        assert_eq!(Distances::among(&same).engine(engine).count_within(0.0), Ok(4_999_950_000));
    }
}

#[test]
fn degrees_count_in_metres_but_not_by_cuttings() {
    let distances = Distances::among(&[[179.9995, 0.0], [-179.9995, 0.0]]).coords(Coords::LonLat);
    assert_eq!([111.3, 111.4].map(|radius| distances.count_within(radius)), [Ok(0), Ok(1)]);
    assert_eq!(distances.count_within(-1.0), Err(Error::Radius(-1.0)));
    assert_eq!(distances.engine(Engine::Paper).count_within(1.0), Err(Error::NotPlanar));
    let error = Distances::between(&[[0.0]], &[[1.0], [f64::NAN]]).count_within(1.0).unwrap_err();
    assert!(error.to_string().starts_with("second set: point 1 "));
}
