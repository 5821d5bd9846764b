//! Walks an XML document for the formats that are built on it, within the limits.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use crate::error::{Error, Result};
use crate::limits;
use crate::message::{Place, cut};
use crate::text::{Text, count_lines};

/// Is told of everything inside the root element. Each `open` is matched by a `close`.
pub(crate) trait Visitor {
    fn open(&mut self, element: Element<'_, '_>) -> Result<()>;
    /// One text may come in several pieces.
    fn text(&mut self, text: &str) -> Result<()>;
    fn close(&mut self) -> Result<()>;
}

pub(crate) struct Element<'a, 'source> {
    tag: &'a BytesStart<'a>,
    text: &'a mut Text<'source>,
}

impl<'a> Element<'a, '_> {
    /// The name without its namespace prefix.
    pub fn name(&self) -> &'a str {
        local_name(self.tag)
    }

    pub fn place(&mut self) -> Place {
        Place::Line(self.text.line() - count_lines(self.tag.as_bytes()))
    }

    /// The attributes' names and raw values.
    pub fn attributes(&self) -> impl Iterator<Item = Result<(&'a str, Cow<'a, str>)>> + use<'a> {
        let mut attributes = self.tag.attributes();
        attributes.with_checks(false);
        attributes.map(|attribute| match attribute {
            Ok(attribute) => Ok((attribute.key.into_inner(), attribute.value)),
            Err(error) => Err(describe(error.into())),
        })
    }
}

/// A document that is read up to its root element.
pub(crate) struct Document<'a> {
    reader: Reader<Text<'a>>,
    root: String,
    depth: usize,
}

impl<'a> Document<'a> {
    pub fn open(text: Text<'a>) -> Result<Self> {
        let mut reader = Reader::from_reader(text);
        // Devices write names like "Out & back" unescaped.
        reader.config_mut().allow_dangling_amp = true;
        let mut document = Self { reader, root: String::new(), depth: 0 };
        document.find_root().map_err(|error| document.locate(error))?;
        Ok(document)
    }

    /// The root element's name, without its namespace prefix.
    pub fn root(&self) -> &str {
        &self.root
    }

    pub fn walk(mut self, visitor: &mut impl Visitor) -> Result<()> {
        self.visit(visitor).map_err(|error| self.locate(error))
    }

    fn find_root(&mut self) -> Result<()> {
        let mut buffer = Vec::new();
        loop {
            let event = self.next(&mut buffer)?;
            match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    self.root = local_name(tag).to_owned();
                    self.depth = usize::from(matches!(event, Event::Start(_)));
                    return Ok(());
                }
                Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                    return Err(Error::invalid("it declares XML entities, which are not expanded"));
                }
                Event::Eof => return Err(Error::invalid("the file ends before any XML element")),
                _ => {}
            }
        }
    }

    fn visit(&mut self, visitor: &mut impl Visitor) -> Result<()> {
        let mut buffer = Vec::new();
        loop {
            let event = self.next(&mut buffer)?;
            match &event {
                Event::Start(_) | Event::Empty(_) if self.depth == 0 => {
                    return Err(Error::invalid("another XML document follows the first"));
                }
                Event::Start(tag) | Event::Empty(tag) => {
                    limits::NESTING.check(self.depth + 1)?;
                    limits::NAME.check(tag.name().into_inner().len())?;
                    visitor.open(Element { tag, text: self.reader.get_mut() })?;
                    match event {
                        Event::Start(_) => self.depth += 1,
                        _ => visitor.close()?,
                    }
                }
                Event::End(_) if self.depth > 1 => {
                    self.depth -= 1;
                    visitor.close()?;
                }
                Event::End(_) => self.depth = 0,
                Event::Text(text) => visitor.text(text)?,
                Event::CData(text) => visitor.text(text)?,
                Event::GeneralRef(name) => {
                    match (name.resolve_char_ref(), resolve_xml_entity(name)) {
                        (Ok(Some(c)), _) => visitor.text(c.encode_utf8(&mut [0; 4]))?,
                        (_, Some(text)) => visitor.text(text)?,
                        _ => visitor.text(&format!("&{};", &**name))?,
                    }
                }
                Event::Eof if self.depth == 0 => return Ok(()),
                Event::Eof => {
                    let root = cut(&self.root, 40);
                    return Err(Error::invalid(format!("the file is cut off before </{root}>")));
                }
                _ => {}
            }
        }
    }

    #[inline]
    fn next<'b>(&mut self, buffer: &'b mut Vec<u8>) -> Result<Event<'b>> {
        buffer.clear();
        self.reader.get_mut().start_token();
        self.reader.read_event_into(buffer).map_err(describe)
    }

    fn locate(&mut self, error: Error) -> Error {
        let text = self.reader.get_mut();
        // The line end that `Text` closes every file with starts no line of the file's own.
        let past_end =
            text.has_ended() && std::io::BufRead::fill_buf(text).is_ok_and(<[u8]>::is_empty);
        error.at(Place::Line(text.line() - u64::from(past_end)))
    }
}

fn local_name<'a>(tag: &'a BytesStart<'_>) -> &'a str {
    let name = tag.name().into_inner();
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

fn describe(error: quick_xml::Error) -> Error {
    let problem = match &error {
        quick_xml::Error::Io(error) => return Error::from_io(error),
        quick_xml::Error::Syntax(_) => "the XML is cut off or damaged",
        _ => "the XML is damaged",
    };
    Error::invalid(format!("{problem} ({})", cut(&error.to_string(), 120)))
}
