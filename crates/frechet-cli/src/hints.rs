//! Says when a distance is mostly about something else than how closely the track follows.

use anyhow::Result;
use frechet_shortcuts::{Engine, Explanation, Measure, Points, Step};

use crate::args::MeasureArgs;
use crate::input::{Curves, coords, points};
use crate::output::tell;
use crate::words;

/// Warns when a two-sided traversal visits little of either curve.
pub fn warn_if_mostly_skipped(curves: &Curves, matching: &[Step]) {
    let rows = matching.chunk_by(|a, b| a.track == b.track).count();
    let columns = matching.chunk_by(|a, b| a.reference == b.reference).count();
    if 2 * rows < curves.track.len() && 2 * columns < curves.reference.len() {
        let [track, reference] =
            [(rows, &curves.track), (columns, &curves.reference)].map(|(visited, curve)| {
                format!(
                    "{} of {}",
                    words::grouped((curve.len() - visited) as u64),
                    words::grouped(curve.len() as u64)
                )
            });
        tell(
            "warning",
            format_args!(
                "the traversal skips most of both curves ({track} and {reference} points), as it can on a \
             round trip, so the distance says little; --measure one-sided cannot skip the reference"
            ),
        );
    }
}

pub fn hints(
    curves: &Curves,
    args: &MeasureArgs,
    explanation: &Explanation,
) -> Result<Vec<String>> {
    let (track, reference) = (points(&curves.track), points(&curves.reference));
    let frechet = curves.frechet.clone().engine(Engine::Auto);
    let length = |value| words::length(value, curves.track.is_geographic());
    let worst = explanation.bottleneck;
    let mut hints = Vec::new();
    if worst.distance == 0.0 {
        return Ok(hints);
    }

    let backward: Vec<f64> = track.iter().rev().flatten().copied().collect();
    let backward = frechet.pair(Points::new(&backward, track.dimension())?, reference)?;
    if backward.within(worst.distance / 2.0)? {
        let distance = length(backward.solve()?.distance());
        return Ok(vec![format!(
            "the reverse direction fits far better ({distance}): is one curve backwards?"
        )]);
    }

    let ends = [(0, 0.0), (track.len() - 1, (reference.len() - 1) as f64)];
    if let Some(end) = ends.iter().position(|&end| end == (worst.track, worst.reference))
        && !args.free_ends
    {
        let mut hint = format!(
            "the ends decide the result: the two {} points are this far apart",
            ["first", "last"][end]
        );
        if let Ok(free) = frechet.free_ends(true).distance(track, reference)
            && free < 0.99 * worst.distance
        {
            hint += &format!("; with --free-ends it is {}", length(free));
        }
        hints.push(hint);
    }

    // Unless both jump at once, one track point has to reach both ends of an edge.
    if args.measure != Measure::SemiContinuous && !args.simultaneous {
        let (edges, vertex) =
            (words::edge_lengths(reference, coords(&curves.reference)), worst.reference as usize);
        let beside = edges.iter().take(vertex + 1).skip(vertex.saturating_sub(1));
        let edge = beside.copied().fold(0.0, f64::max);
        if edge >= 1.5 * worst.distance {
            hints.push(format!(
                "the reference's spacing dominates this measure: its points are {} apart there; \
                 --measure semi-continuous follows its edges",
                length(edge)
            ));
        }
    }
    Ok(hints)
}
