//! Cuttings and decompositions against their checkers, and selection against sorting.

use cutting::{
    Circle, Collected, Cutting, Cuttings, Decompose, Interval, Meter, Pairs, Trees, check,
};
use geom::Points;
use select::{Distances, Engine};

use crate::Bytes;

pub fn cuttings(mut bytes: Bytes<'_>) {
    let (r, size, [one, other, flags]) =
        (bytes.pick(&[2, 3, 6, 40]), bytes.pick(&[0, 2, 40, 90]), [(); 3].map(|()| bytes.byte()));
    let (lists, _) = bytes.two_lists(2);
    let [left, right] = lists.each_ref().map(|list| list.as_chunks::<2>().0);
    if flags & 1 == 0 {
        // Each circle passes through a point of the other list, so many share points.
        let circle = |(centre, through): (&[f64; 2], &[f64; 2])| {
            Circle::new(*centre, geom::distance_sq(centre, through).sqrt())
        };
        let circles: Vec<Circle> =
            left.iter().zip(right.iter().cycle()).take(16).map(circle).collect();
        return assert_eq!(
            check::cutting(&Cutting::new(&circles, r).expect("valid circles"), &circles, r),
            Ok(())
        );
    }
    let pairs = if flags & 2 == 0 { Pairs::between(left, right) } else { Pairs::among(left) }
        .expect("valid points");
    let [a, b] = [one, other]
        .map(|pick| pairs.get(0, u32::from(pick) % pairs.right().len() as u32).distance);
    let interval =
        [Interval::within(a), Interval::above(a.min(b), a.max(b)), Interval::closed(a, a)]
            [usize::from(flags >> 2) % 3];
    let mut found = [Collected::default(), Collected::default()];
    Cuttings::new(pairs, Meter::new())
        .expect("the plane")
        .stop_at(size)
        .decompose(interval, &mut found[0]);
    Trees::new(pairs, Meter::new()).decompose(interval, &mut found[1]);
    found.iter().for_each(|found| assert_eq!(check::decomposition(found, pairs, interval), Ok(())));
}

pub fn selection(mut bytes: Bytes<'_>) {
    let (dimension, [share, flags]) = (bytes.pick(&[2, 2, 1, 3, 6]), [bytes.byte(), bytes.byte()]);
    let (lists, _) = bytes.two_lists(dimension);
    let [a, b] = lists.each_ref().map(|list| Points::new(list, dimension).expect("whole points"));
    let (distances, pairs) = if flags & 1 == 0 {
        (Distances::between(a, b), Pairs::between(a, b))
    } else {
        (Distances::among(a), Pairs::among(a))
    };
    let mut table: Vec<f64> =
        pairs.expect("valid points").iter().map(|pair| pair.distance.sqrt()).collect();
    table.sort_unstable_by(f64::total_cmp);
    let rank = usize::from(share) * table.len().saturating_sub(1) / 255;
    let Some(&expected) = table.get(rank) else { return };
    let engine = if dimension == 2 && flags & 2 == 0 { Engine::Paper } else { Engine::Auto };
    let distances = distances.engine(engine).seed(flags.into());
    assert_eq!(
        distances.kth(rank as u64 + 1).map(|found| found.distance),
        Ok(expected),
        "{engine:?}"
    );
    assert_eq!(
        distances.count_within(expected),
        Ok(table.partition_point(|&distance| distance <= expected) as u64),
        "{engine:?}"
    );
}
