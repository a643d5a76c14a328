//! Rectangles of text, set inside one another and painted at the end.

use std::ops::Range;
use std::rc::Rc;

use super::columns::axes_ended;
use crate::array::{
    Array, Data, Error, Kind, Result, Value, check_size, element_count, poll, release,
};

/// A rectangle of text that knows its size.
///
/// Nothing is copied until the whole is painted on one canvas. So the time is in proportion to the
/// text however deeply frames nest, and the size is known before it is allocated. A frame is cheap
/// to clone, so a value that is shared need be laid out only once.
#[derive(Clone)]
pub(crate) enum Picture {
    Line(String),
    /// A run of the elements of an array of characters, which unlike a `String` may hold surrogates.
    Characters(Array, Range<usize>),
    Frame(Rc<Canvas>),
}

/// A row, a column, and the picture whose top left corner is there.
pub(crate) type PlacedPicture = (usize, usize, Picture);

/// A blank rectangle with pictures on it.
pub(crate) struct Canvas {
    height: usize,
    width: usize,
    parts: Vec<PlacedPicture>,
}

impl Drop for Canvas {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.parts));
    }
}

impl Picture {
    pub fn line(text: impl Into<String>) -> Picture {
        Picture::Line(text.into())
    }

    /// Every part must lie within the frame.
    pub fn frame(height: usize, width: usize, parts: Vec<PlacedPicture>) -> Picture {
        Picture::Frame(Rc::new(Canvas { height, width, parts }))
    }

    /// The rows of an array that is of characters, or is empty. With `gaps`, blank lines part its
    /// planes.
    pub fn of_characters(array: &Array, gaps: bool) -> Result<Picture> {
        let (&width, frame) = array.shape().split_last().unwrap_or((&1, &[]));
        let rows = element_count(frame)?;
        check_size(rows.saturating_mul(4), Kind::Boxed)?;
        let (mut parts, mut height) = (Vec::with_capacity(rows), 0);
        for row in 0..rows {
            height += if gaps { axes_ended(row, frame) } else { 0 };
            let run = row * width..(row + 1) * width;
            parts.push((height, 0, Picture::Characters(array.clone(), run)));
            height += 1;
        }
        Ok(Picture::frame(height, width, parts))
    }

    pub fn height(&self) -> usize {
        if let Picture::Frame(frame) = self { frame.height } else { 1 }
    }

    pub fn width(&self) -> usize {
        match self {
            Picture::Line(line) => line.chars().count(),
            Picture::Characters(_, run) => run.len(),
            Picture::Frame(frame) => frame.width,
        }
    }

    pub fn as_line(&self) -> Option<&str> {
        if let Picture::Line(line) = self { Some(line) } else { None }
    }

    /// All the characters, row after row.
    pub fn characters(&self) -> Result<Data> {
        if let Some(line) = self.as_line() {
            return Ok(Data::text(line));
        }
        let canvas = self.paint()?;
        Ok(if canvas.is_empty() { Data::text("") } else { Data::C32(canvas.into()).narrowed() })
    }

    pub fn lines(&self) -> Result<Vec<String>> {
        if let Some(line) = self.as_line() {
            return Ok(vec![line.to_owned()]);
        }
        let (canvas, width) = (self.paint()?, self.width());
        check_size(self.height().saturating_mul(2), Kind::Boxed)?;
        let character = |code: &u32| char::from_u32(*code).unwrap_or(char::REPLACEMENT_CHARACTER);
        let line = |row: usize| canvas[row * width..][..width].iter().map(character).collect();
        Ok((0..self.height()).map(line).collect())
    }

    /// The lines, with no line end after the last.
    pub fn text(self) -> Result<String> {
        match self {
            Picture::Line(line) => Ok(line),
            picture => Ok(picture.lines()?.join("\n")),
        }
    }

    fn paint(&self) -> Result<Vec<u32>> {
        let (width, size) = (self.width(), element_count(&[self.height(), self.width()])?);
        check_size(size.saturating_mul(2), Kind::C32)?;
        let mut canvas = vec![u32::from(' '); size];
        let mut pending = vec![(self, 0)];
        while let Some((picture, corner)) = pending.pop() {
            poll()?;
            let places = canvas.iter_mut().skip(corner);
            match picture {
                Picture::Line(line) => {
                    places.zip(line.chars()).for_each(|(place, own)| *place = own.into());
                }
                Picture::Characters(array, run) => {
                    for (place, index) in places.zip(run.clone()) {
                        if let Value::Char(code) = array.get(index) {
                            *place = code.get();
                        }
                    }
                }
                Picture::Frame(frame) => {
                    let parts = frame.parts.iter().rev();
                    pending.extend(
                        parts.map(|(row, column, part)| (part, corner + row * width + column)),
                    );
                }
            }
        }
        Ok(canvas)
    }
}

/// The sum of two sizes, which shared parts can make vast.
pub(super) fn add(one: usize, other: usize) -> Result<usize> {
    one.checked_add(other).ok_or_else(|| Error::limit("this array is too large to show"))
}
