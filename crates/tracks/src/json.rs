//! JSON's values, read one at a time.

use crate::error::{Error, Result};
use crate::limits;
use crate::message::quoted;
use crate::scanner::Scanner;

pub(crate) const ARRAY: [u8; 2] = *b"[]";

/// Calls `member` with each key, to consume its value. Any other value counts as an empty object.
pub(crate) fn object(
    json: &mut Scanner<'_>,
    mut member: impl FnMut(&mut Scanner<'_>, &str) -> Result<()>,
) -> Result<()> {
    if json.peek()? != Some(b'{') {
        return skip(json);
    }
    json.list(*b"{}", |json| {
        let key = json.string(unescape)?;
        json.expect(b':')?;
        member(json, &key)
    })
}

/// A string's text or a number's spelling. Any other value gives nothing.
pub(crate) fn text(json: &mut Scanner<'_>) -> Result<String> {
    match json.peek()? {
        Some(b'"') => json.string(unescape),
        Some(b'-' | b'0'..=b'9') => {
            json.word("a number", |word| limits::NAME.check(word.len()).map(|()| word.to_owned()))
        }
        _ => skip(json).map(|()| String::new()),
    }
}

pub(crate) fn skip(json: &mut Scanner<'_>) -> Result<()> {
    match json.peek()? {
        Some(b'{') => object(json, |json, _| skip(json)),
        Some(b'[') => json.list(ARRAY, skip),
        Some(b'"') => json.string(|_| Ok(())),
        _ => json.word("a value", |_| Ok(())),
    }
}

fn unescape(string: &str) -> Result<String> {
    limits::NAME.check(string.len())?;
    let inner = &string[1..string.len() - 1];
    if !inner.contains('\\') {
        return Ok(inner.to_owned());
    }
    serde_json::from_str(string)
        .map_err(|_| Error::invalid(format!("the string {} has a bad escape", quoted(inner))))
}
