//! Writes a track from scratch, as CSV, GPX, GeoJSON or `.npy`.

use std::borrow::Cow;
use std::io::{self, Write};

use serde_json::json;

use crate::error::{Error, ErrorKind, Result};
use crate::{Format, Track, printable};

/// What to write, and as what.
pub(super) struct Plan<'a> {
    track: &'a Track,
    kept: Vec<usize>,
    format: Format,
}

impl<'a> Plan<'a> {
    pub fn new(track: &'a Track, dropped: &[usize], extension: &str) -> Result<Self> {
        let writable = [Format::Csv, Format::Gpx, Format::GeoJson, Format::Npy];
        let cause = match writable.into_iter().find(|format| format.name() == extension) {
            None => {
                "the name must end in .csv, .gpx, .geojson or .npy, which are the formats that can be written"
            }
            Some(Format::Gpx | Format::GeoJson) if !track.is_geographic() => {
                "this format holds longitude and latitude, but the track is planar; write .csv or .npy"
            }
            Some(format) => {
                let kept = (0..track.len())
                    .filter(|index| dropped.binary_search(index).is_err())
                    .collect();
                return Ok(Self { track, kept, format });
            }
        };
        Err(Error::new(ErrorKind::Unsupported, cause))
    }

    /// Says what the new file holds of the old one.
    pub fn losses(&self, from: Format) -> String {
        let had_times = self.kept.iter().any(|&index| self.track.time(index).is_some());
        let (times, lost_times) = match had_times {
            true if self.has_times() => (" and times", ""),
            true => ("", "times, "),
            false => ("", ""),
        };
        let degrees = self.format == Format::Npy && self.track.is_geographic();
        format!(
            "holds this track's coordinates{times} only; {lost_times}any heights, other fields, other \
             tracks and lost fixes of the {} file are dropped{}",
            from.name(),
            if degrees { "; read it with --coords lonlat" } else { "" }
        )
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Format::Gpx => self.gpx(out),
            Format::GeoJson => self.geojson(out),
            Format::Npy => write_npy(
                out,
                [self.kept.len(), self.track.dimension()],
                self.points().flat_map(|(point, _)| point).copied(),
            ),
            _ => self.csv(out),
        }
    }

    fn points(&self) -> impl Iterator<Item = (&[f64], Option<String>)> {
        let d = self.track.dimension();
        self.kept
            .iter()
            .map(move |&index| (&self.track.coordinates()[d * index..][..d], self.time(index)))
    }

    /// A point's time, if the format can hold it. GPX takes only ISO 8601.
    fn time(&self, index: usize) -> Option<String> {
        let time = self.track.time(index).filter(|_| self.format != Format::Npy)?;
        if self.format != Format::Gpx {
            return Some(time);
        }
        let time = time.replacen(' ', "T", 1);
        let shape: String =
            time.chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
        shape
            .strip_prefix("0000-00-00T00:00:00")?
            .chars()
            .all(|c| "0.:+-Z".contains(c))
            .then_some(time)
    }

    fn has_times(&self) -> bool {
        self.kept.iter().any(|&index| self.time(index).is_some())
    }

    fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let names = match self.track.dimension() {
            _ if self.track.is_geographic() => "lon,lat".to_owned(),
            d @ ..=3 => ["x", "y", "z"][..d].join(","),
            d => Vec::from_iter((1..=d).map(|axis| format!("c{axis}"))).join(","),
        };
        let timed = self.has_times();
        writeln!(out, "{names}{}", if timed { ",time" } else { "" })?;
        for (point, time) in self.points() {
            let time = timed.then(|| csv_cell(&time.unwrap_or_default()).into_owned());
            writeln!(
                out,
                "{}",
                Vec::from_iter(point.iter().map(|x| format!("{x:?}")).chain(time)).join(",")
            )?;
        }
        Ok(())
    }

    fn gpx(&self, out: &mut dyn Write) -> io::Result<()> {
        let name = printable(self.track.name()).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            out,
            r#"<gpx version="1.1" creator="frechet" xmlns="http://www.topografix.com/GPX/1/1">"#
        )?;
        writeln!(out, "<trk><name>{}</name><trkseg>", quick_xml::escape::escape(name))?;
        for (point, time) in self.points() {
            let time = time.map_or(String::new(), |time| format!("<time>{time}</time>"));
            writeln!(
                out,
                r#"<trkpt lat="{}" lon="{}">{time}</trkpt>"#,
                point[1],
                longitude(point)
            )?;
        }
        writeln!(out, "</trkseg></trk>\n</gpx>")
    }

    fn geojson(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut properties = json!({"name": self.track.name()});
        if self.has_times() {
            properties["coordTimes"] = self.points().map(|(_, time)| time).collect();
        }
        let places: Vec<[f64; 2]> =
            self.points().map(|(point, _)| [longitude(point), point[1]]).collect();
        // A line needs two positions.
        let (kind, coordinates) = match places[..] {
            [only] => ("Point", serde_json::to_string(&only)?),
            _ => ("LineString", serde_json::to_string(&places)?),
        };
        writeln!(
            out,
            r#"{{"type":"Feature","properties":{properties},"geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#
        )
    }
}

/// Tables may run to 360, but GPX and GeoJSON end at 180.
fn longitude(point: &[f64]) -> f64 {
    if point[0] > 180.0 { point[0] - 360.0 } else { point[0] }
}

/// Writes values, row after row, as a NumPy array of `float64` with the given shape.
///
/// # Errors
///
/// Those of `out`.
pub fn write_npy(
    out: &mut dyn Write,
    [rows, columns]: [usize; 2],
    values: impl IntoIterator<Item = f64>,
) -> io::Result<()> {
    // The format pads its header so that the values start at a multiple of 64 bytes.
    let header =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
    out.write_all(b"\x93NUMPY\x01\x00\x76\x00")?;
    writeln!(out, "{header:117}")?;
    values.into_iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))
}

/// A text as one CSV cell, which a spreadsheet will not take for a formula nor a terminal for a
/// command.
///
/// ```
/// assert_eq!(tracks::csv_cell("ride 1"), "ride 1");
/// assert_eq!(tracks::csv_cell("=A1,\"b\""), "\"'=A1,\"\"b\"\"\"");
/// ```
pub fn csv_cell(text: &str) -> Cow<'_, str> {
    let mut cell = printable(text);
    if cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err() {
        cell = format!("'{cell}").into();
    }
    if cell.contains([',', ';', '"']) {
        format!("\"{}\"", cell.replace('"', "\"\"")).into()
    } else {
        cell
    }
}
