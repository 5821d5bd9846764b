//! `frechet distance`

use std::path::{Path, PathBuf};

use anyhow::Result;
use frechet_shortcuts::{Effort, Explanation, Measure, Step};
use serde_json::{Value, json};

use crate::Picture;
use crate::args::{MeasureArgs, PairArgs};
use crate::hints::{hints, warn_if_mostly_skipped};
use crate::input::{Curves, coords, ensure_not_input, points};
use crate::output::{Answer, Stage};
use crate::progress::spinning;
use crate::words;

#[derive(clap::Args)]
pub struct Args {
    /// Write a traversal as CSV, with the columns track,reference,distance
    #[arg(long, value_name = "FILE.csv", help_heading = "Output")]
    matching: Option<PathBuf>,
    /// Draw both curves, the outliers, the worst place and the leash
    #[arg(long, value_name = "FILE.svg", help_heading = "Output")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    pair: PairArgs,
}

pub fn run(args: &Args, json: bool) -> Result<Answer> {
    for output in args.matching.iter().chain(&args.plot) {
        ensure_not_input(output, &[&args.pair.track, &args.pair.reference])?;
    }
    let (curves, mut stats) = Curves::read(&args.pair)?;
    let pair = curves.pair()?;
    let solution = spinning(&stats.meter, || pair.solve())?;
    if let Some(Effort { rounds, phases, bifurcations, decisions, .. }) = solution.effort() {
        stats.counts = vec![
            ("rounds", rounds),
            ("phases", phases),
            ("bifurcations", bifurcations),
            ("decisions", decisions),
        ];
    }
    stats.finish(Stage::Solve);
    let doubtful = !json && args.pair.measure.measure == Measure::TwoSided;
    let explanation = pair.explain(&solution)?;
    let matching = if args.matching.is_some() || args.plot.is_some() || doubtful {
        pair.matching(&solution)?
    } else {
        Vec::new()
    };
    stats.finish(Stage::Explain);
    drop(pair);

    if let Some(path) = &args.matching {
        write_matching(path, &matching)?;
    }
    if let Some(path) = &args.plot {
        let picture = Picture::new(
            points(&curves.track),
            points(&curves.reference),
            coords(&curves.track),
            &explanation,
            &matching,
        )?;
        let svg = picture
            .svg([curves.track.name(), curves.reference.name()], &curves.frechet.to_string());
        tracks::write_atomically(path, |out| out.write_all(svg.as_bytes()))?;
    }
    if doubtful {
        warn_if_mostly_skipped(&curves, &matching);
    }
    let measure = &args.pair.measure;
    // The hints cost further comparisons, which a program that reads JSON should not pay for.
    let lines = if json { Vec::new() } else { text(&curves, measure, &explanation)? };
    let worst = explanation.bottleneck;
    let json = json!({
        "measure": measure.measure.name(),
        "distance": solution.distance(),
        "unit": words::unit(&curves.track),
        "bottleneck": {"track": worst.track, "reference": position_json(measure.measure, worst.reference)},
        "outliers": words::outliers_json(&explanation.outliers),
        "span": explanation.outliers.span,
    });
    Ok(Answer::new(lines, json, stats))
}

/// A position on the reference: an index, or for the semi-continuous measure a fractional one.
pub fn position_json(measure: Measure, position: f64) -> Value {
    if measure == Measure::SemiContinuous { position.into() } else { (position as u64).into() }
}

fn text(curves: &Curves, measure: &MeasureArgs, explanation: &Explanation) -> Result<Vec<String>> {
    let (track, worst) = (&curves.track, explanation.bottleneck);
    let place = words::coordinates(points(track).get(worst.track), track.is_geographic());
    let mut lines = vec![
        format!(
            "Distance:    {} ({})",
            words::length(worst.distance, track.is_geographic()),
            curves.frechet
        ),
        format!("Worst place: {}", words::position(&curves.reference, worst.reference)),
        format!("             track {} at {place}", words::point(track, worst.track)),
    ];
    lines.extend(words::skipped(curves, &explanation.outliers));
    lines.extend(
        hints(curves, measure, explanation)?.iter().map(|hint| format!("Hint:        {hint}")),
    );
    Ok(lines)
}

fn write_matching(path: &Path, matching: &[Step]) -> Result<()> {
    Ok(tracks::write_atomically(path, |out| {
        writeln!(out, "track,reference,distance")?;
        matching.iter().try_for_each(|step| {
            writeln!(out, "{},{},{:?}", step.track, step.reference, step.distance)
        })
    })?)
}
