//! Keyword arguments, named like the command's flags.

use frechet_shortcuts::{Coords, Engine, Frechet, Measure, Meter};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::run::Run;
use crate::value_error;

/// The options of a function on curves.
pub fn frechet(options: &Bound<'_, PyDict>, geographic: bool) -> PyResult<(Frechet, Run)> {
    let mut run = Run { meter: Meter::new(), threads: None, is_quick: true };
    let measure = options
        .get_item(pyo3::intern!(options.py(), "measure"))?
        .map(|value| named(&value, "measure", Measure::ALL, Measure::name))
        .transpose()?;
    let mut frechet = Frechet::new(measure.unwrap_or_default())
        .coords(coords(geographic))
        .meter(run.meter.clone());
    for (key, value) in options {
        frechet = match key.extract::<&str>()? {
            "measure" | "coords" => frechet,
            "simultaneous" => frechet.simultaneous(value.is_truthy()?),
            "free_ends" => frechet.free_ends(value.is_truthy()?),
            "max_outliers" | "threads" if value.is_none() => frechet,
            "max_outliers" => {
                frechet.max_outliers(Some(value.str()?.to_cow()?.parse().map_err(value_error)?))
            }
            "seed" => frechet.seed(whole(&value, "seed")?),
            "engine" => {
                let engine = named(&value, "engine", Engine::ALL, Engine::name)?;
                run.is_quick = engine == Engine::Auto;
                frechet.engine(engine)
            }
            "threads" => {
                run.threads = Some(threads(&value)?);
                frechet
            }
            other => return Err(unexpected(other)),
        };
    }
    Ok((frechet, run))
}

pub fn coords(geographic: bool) -> Coords {
    if geographic { Coords::LonLat } else { Coords::Planar }
}

pub fn unexpected(key: &str) -> PyErr {
    PyTypeError::new_err(format!("unexpected keyword argument '{key}'"))
}

/// One of `all`, by its name.
pub fn named<T: Copy>(
    value: &Bound<'_, PyAny>,
    key: &str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> PyResult<T> {
    let given = value.extract::<&str>().ok();
    all.iter().copied().find(|&one| Some(name(one)) == given).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(|&one| name(one)).collect();
        value_error(format!("{key} must be one of {}, not {value:?}", names.join(", ")))
    })
}

/// A whole number that is not negative.
pub fn whole(value: &Bound<'_, PyAny>, key: &str) -> PyResult<u64> {
    value.extract().map_err(|_| {
        value_error(format!("{key} must be a whole number, zero or more, not {value:?}"))
    })
}

pub fn threads(value: &Bound<'_, PyAny>) -> PyResult<usize> {
    match whole(value, "threads")? {
        threads @ 1..=1024 => Ok(threads as usize),
        other => Err(value_error(format!("threads must be from 1 to 1024, not {other}"))),
    }
}
