//! What the caller knows that a file may not say.

/// What the coordinates of a file mean, when the file does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coords {
    /// Cartesian, in any dimension and unit.
    Planar,
    /// Degrees of longitude, then of latitude.
    LonLat,
    /// Degrees of latitude, then of longitude.
    LatLon,
}

/// How to read a file. The default suits files that describe themselves.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) coords: Option<Coords>,
    pub(crate) columns: Vec<String>,
    pub(crate) id: Option<String>,
}

impl ReadOptions {
    /// Options that leave every choice to the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the meaning of coordinates for files that do not say, which are otherwise planar.
    ///
    /// GPS formats, and tables with latitude and longitude headers, are geographic regardless.
    #[must_use]
    pub fn coords(self, coords: Option<Coords>) -> Self {
        Self { coords, ..self }
    }

    /// Picks a table's coordinate columns by name or by number from 1, or an array's by number.
    #[must_use]
    pub fn columns(self, columns: Vec<String>) -> Self {
        Self { columns, ..self }
    }

    /// Splits a table into one track for each value of a column, given by name or number from 1.
    #[must_use]
    pub fn id(self, id: Option<String>) -> Self {
        Self { id, ..self }
    }

    pub(crate) fn coords_or_planar(&self) -> Coords {
        self.coords.unwrap_or(Coords::Planar)
    }
}
