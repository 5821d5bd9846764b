//! Numbers and places as a person reads them.

use frechet_shortcuts::{Coords, Outliers, Points};
use serde_json::{Value, json};
use tracks::{Track, printable};

use crate::input::{Curves, coords, points};

/// The unit of lengths, for JSON.
pub fn unit(track: &Track) -> Option<&'static str> {
    track.is_geographic().then_some("m")
}

/// Metres to the centimetre, or a planar length to six digits.
pub fn length(value: f64, geographic: bool) -> String {
    match (geographic, value) {
        (true, 0.0 | 0.1..) => format!("{value:.2} m"),
        (true, _) => format!("{} m", significant(value, 2)),
        (false, _) => significant(value, 6),
    }
}

/// A length that the user gave, with all its digits.
pub fn given(value: f64, track: &Track) -> String {
    significant(value, 17) + if track.is_geographic() { " m" } else { "" }
}

/// The least number of three digits that is at least `value`, so that a printed leash suffices.
pub fn rounded_up(value: f64) -> f64 {
    let rounded = |value: f64| significant(value, 3).parse().unwrap_or(value);
    if rounded(value) >= value {
        rounded(value)
    } else {
        rounded(value + 0.5 * 10f64.powf(value.log10().floor() - 2.0)).max(value)
    }
}

pub fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// A count with separators between the thousands.
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// Such as `1 point` or `2,000 points`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// A point's index, with its line and time where the file has them.
pub fn point(track: &Track, index: usize) -> String {
    let line = track.line(index).map(|line| format!("line {line}"));
    let time = track.time(index).map(|time| printable(&time).into_owned());
    match line.into_iter().chain(time).collect::<Vec<_>>().join(", ") {
        details if details.is_empty() => format!("point {index}"),
        details => format!("point {index} ({details})"),
    }
}

/// A point's coordinates, in a form that a map's search box takes.
pub fn coordinates(point: &[f64], geographic: bool) -> String {
    if geographic {
        let lon = if point[0] > 180.0 { point[0] - 360.0 } else { point[0] };
        let [ns, ew] = [(point[1], ['N', 'S']), (lon, ['E', 'W'])]
            .map(|(x, sides)| sides[usize::from(x < 0.0)]);
        return format!("{:.6}°{ns} {:.6}°{ew}", point[1].abs(), lon.abs());
    }
    let shown: Vec<_> = point.iter().take(4).map(|&x| significant(x, 10)).collect();
    format!("({}{})", shown.join(", "), if point.len() > 4 { ", …" } else { "" })
}

/// The length of each edge of a curve.
pub fn edge_lengths(curve: Points<'_>, coords: Coords) -> Vec<f64> {
    let (space, dimension) = coords.embed(curve).expect("a valid curve");
    let space = Points::new(&space, dimension).expect("whole points");
    space
        .iter()
        .zip(space.iter().skip(1))
        .map(|(a, b)| coords.length(geom::distance_sq(a, b)))
        .collect()
}

/// A length along a curve, which needs fewer digits than a distance.
pub fn along(length: f64, geographic: bool) -> String {
    match geographic {
        true if length >= 1000.0 => format!("{:.2} km", length / 1000.0),
        true => format!("{:.0} m", length.abs()),
        false => significant(length.abs(), 6),
    }
}

/// A position on the reference: how far along it is, and the nearest vertex.
pub fn position(reference: &Track, position: f64) -> String {
    let edges = edge_lengths(points(reference), coords(reference));
    let whole = position as usize;
    let along =
        edges[..whole].iter().sum::<f64>() + position.fract() * edges.get(whole).unwrap_or(&0.0);
    let along = self::along(along, reference.is_geographic());
    let near = if position.fract() == 0.0 { "at" } else { "near" };
    format!(
        "{along} along the reference, {near} its {}",
        point(reference, position.round() as usize)
    )
}

/// How many points are skipped, and the first few of them.
pub fn skipped(curves: &Curves, outliers: &Outliers) -> Vec<String> {
    let list = |curve: &Track, indices: &[usize], role: &str| {
        let total = counted(curve.len(), &format!("{role} point"));
        let first: Vec<_> = indices.iter().take(5).map(usize::to_string).collect();
        match indices.len() {
            0 => format!("Skipped:     none of {total}"),
            count => {
                let more = if count > first.len() { ", …" } else { "" };
                format!(
                    "Skipped:     {} of {total}: {}{more}",
                    grouped(count as u64),
                    first.join(", ")
                )
            }
        }
    };
    let mut lines = vec![list(&curves.track, &outliers.track, "track")];
    if !outliers.reference.is_empty() {
        lines.push(list(&curves.reference, &outliers.reference, "reference"));
    }
    if outliers.span != [0, curves.track.len() - 1] {
        let [first, last] = outliers.span.map(|index| point(&curves.track, index));
        lines.push(format!("Span:        track {first} to {last}"));
    }
    lines
}

pub fn outliers_json(outliers: &Outliers) -> Value {
    json!({"track": outliers.track, "reference": outliers.reference})
}
