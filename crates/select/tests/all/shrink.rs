//! Shrinking never loses the optimum, and leaves few distances around it.

use select::{DistanceSq, Interval, Pairs, Shrink};
use workloads::Family;

#[test]
fn both_ways_keep_the_optimum_among_few() {
    let same = (vec![[1.0, 1.0]; 150], vec![[4.0, 5.0]; 150]);
    for (a, b) in [Family::Cloud.generate(150, 1), Family::Grid.generate(150, 1), same] {
        let pairs = Pairs::between(&a, &b).unwrap();
        let mut table: Vec<DistanceSq> = pairs.iter().map(|pair| pair.distance).collect();
        table.sort_unstable();
        let mut too_wide = 0;
        for seed in 0..200 {
            // The first and the last seed ask for the least distance and the greatest.
            let optimum = table[seed * (table.len() - 1) / 199];
            let size = [1, 12, 60, 400][seed % 4];
            let shrink = Shrink::new(size as u64).seed(seed as u64);
            let value = |[i, j]: [usize; 2]| Some(pairs.get(i as u32, j as u32).distance);
            let cut = shrink.by_cuttings(pairs, Interval::ALL, |value| optimum <= value);
            let sampled =
                shrink.by_sampling([150, 150], value, Interval::ALL, |value| optimum <= value);
            for (shrunk, most) in [(cut.unwrap(), 4 * size), (sampled.unwrap(), 2 * size)] {
                assert!(shrunk.interval.contains(optimum), "seed {seed}");
                let inside =
                    |inner: Interval| table.iter().filter(|&&value| inner.contains(value)).count();
                too_wide += usize::from(shrunk.interval.interior().map_or(0, inside) > most);
            }
        }
        assert!(too_wide <= 2, "{too_wide}");
    }
}
