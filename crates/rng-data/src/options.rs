//! What settles the things that a file leaves open.

/// How to read a data file. The default leaves everything to be inferred.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The column to read, by name or by number from 1.
    pub column: Option<String>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// Whether the table starts with column names.
    pub header: Option<Header>,
    /// The sheet of a workbook, by name or by number from 1.
    pub sheet: Option<String>,
    /// The type of the input's words, if it is raw.
    pub input: Option<Binary>,
}

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// As in 0.5.
    Point,
    /// As in 0,5.
    Comma,
}

/// Whether a table's first row names its columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    /// It does.
    Yes,
    /// It is data.
    No,
}

/// The type of each little-endian word in a raw file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Binary {
    /// Unsigned integers of 32 bits.
    U32,
    /// Unsigned integers of 64 bits.
    U64,
    /// Floats of 64 bits.
    F64,
    /// Single bytes.
    Bytes,
}
