//! KML: each `LineString` and `gx:Track`, also as part of a multi-geometry, else all points.

use std::mem::take;

use crate::collector::Contents;
use crate::draft::{Draft, TimeList};
use crate::error::{Error, Result};
use crate::message::{Place, quoted};
use crate::number::plain;
use crate::options::Coords;
use crate::shapes::{Shape, Shapes};
use crate::xml::{Document, Element, Visitor};

pub(crate) fn read(document: Document<'_>) -> Result<Contents> {
    let (open, draft, name, text, times) = Default::default();
    let mut kml = Kml { open, shapes: Shapes::new(Coords::LonLat), draft, name, text, times };
    document.walk(&mut kml)?;
    kml.draft.flush(&mut kml.shapes)?;
    kml.shapes.finish()
}

/// What an element means, given its parent.
#[derive(Clone, Copy)]
enum Node {
    Placemark,
    Name,
    Geometry(Shape),
    /// The boundaries and rings of a polygon.
    Ring,
    Coordinates,
    Track,
    Coord(Place),
    Stamp,
    When,
    Other,
}

struct Kml {
    open: Vec<Node>,
    shapes: Shapes,
    draft: Draft,
    name: String,
    text: String,
    times: TimeList,
}

impl Visitor for Kml {
    fn open(&mut self, element: &Element<'_>) -> Result<()> {
        let node = match (self.open.last(), element.name()) {
            (_, "Placemark") => Node::Placemark,
            (Some(Node::Placemark), "name") => Node::Name,
            (Some(Node::Placemark), "TimeStamp") => Node::Stamp,
            (Some(Node::Geometry(_)), "outerBoundaryIs" | "innerBoundaryIs")
            | (Some(Node::Ring), "LinearRing") => Node::Ring,
            (_, "LineString") => Node::Geometry(Shape::Line),
            (_, "Point") => Node::Geometry(Shape::Points),
            (_, "Polygon" | "LinearRing") => Node::Geometry(Shape::Polygon),
            (Some(Node::Geometry(_) | Node::Ring), "coordinates") => Node::Coordinates,
            (_, "Track") => Node::Track,
            (Some(Node::Track), "coord") => Node::Coord(element.place()),
            (Some(Node::Track | Node::Stamp), "when") => Node::When,
            _ => Node::Other,
        };
        match node {
            Node::Track => self.times = TimeList::default(),
            Node::Coord(_) | Node::When => self.text.clear(),
            _ => {}
        }
        self.open.push(node);
        Ok(())
    }

    fn text(&mut self) -> Option<&mut String> {
        match self.open.last()? {
            Node::Name => Some(&mut self.name),
            Node::Coord(_) | Node::When => Some(&mut self.text),
            _ => None,
        }
    }

    fn streams(&self) -> bool {
        matches!(self.open.last(), Some(Node::Coordinates))
    }

    fn stream(&mut self, text: &str, first_line: u64) -> Result<()> {
        for (mut rest, place) in
            text.lines().map(str::trim_ascii).zip((first_line..).map(Place::Line))
        {
            while !rest.is_empty() {
                let (tuple, after) = split_tuple(rest);
                let position = position(tuple, tuple.split(',').map(str::trim_ascii));
                self.draft.push(position.map_err(|error| error.at(place))?, place)?;
                rest = after;
            }
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        match self.open.pop() {
            Some(Node::When) => self.times.push(&self.text),
            Some(Node::Coord(place)) if self.text.trim().is_empty() => {
                self.draft.push([f64::NAN; 2], place)
            }
            Some(Node::Coord(place)) => {
                let numbers = self.text.split([' ', '\t', '\n', ',']).filter(|n| !n.is_empty());
                self.draft.push(position(&self.text, numbers)?, place)
            }
            Some(Node::Geometry(shape)) => self.draft.end(shape),
            Some(Node::Track) => {
                let first = self.draft.parts();
                self.draft.end(Shape::Line)?;
                self.draft.time(first, &take(&mut self.times))
            }
            Some(Node::Placemark) => {
                self.draft.name(0, &take(&mut self.name))?;
                self.draft.time(0, &take(&mut self.times))?;
                self.draft.flush(&mut self.shapes)
            }
            _ => Ok(()),
        }
    }
}

/// Blanks separate tuples, except those that some writers put beside a comma.
fn split_tuple(text: &str) -> (&str, &str) {
    let mut at = 0;
    while let Some(blank) = text[at..].find([' ', '\t']) {
        let (tuple, after) = (&text[..at + blank], text[at + blank..].trim_ascii_start());
        if !tuple.ends_with(',') && !after.starts_with(',') {
            return (tuple, after);
        }
        at = text.len() - after.len();
    }
    (text, "")
}

fn position<'a>(tuple: &str, mut numbers: impl Iterator<Item = &'a str>) -> Result<[f64; 2]> {
    match [(); 4].map(|()| numbers.next()) {
        [Some(lon), Some(lat), _, None] => Ok([plain(lon)?, plain(lat)?]),
        _ => Err(Error::invalid(format!(
            "{} is not a longitude, a latitude and an optional height",
            quoted(tuple)
        ))),
    }
}
