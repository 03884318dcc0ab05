//! The flags that settle what a file leaves open.

/// How to read a data file.
#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct ReadOptions {
    /// The column to read, by name or by number from 1
    #[arg(long, value_name = "NAME|NUMBER")]
    pub column: Option<String>,
    /// The decimal mark, where the file leaves it open
    #[arg(long, value_name = "MARK", ignore_case = true)]
    pub decimal: Option<Decimal>,
    /// Whether the table starts with column names, where the file leaves it open
    #[arg(long, value_name = "yes|no", ignore_case = true, hide_possible_values = true)]
    pub header: Option<Header>,
    /// The sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "NAME|NUMBER")]
    pub sheet: Option<String>,
    /// Read raw little-endian binary of this type
    #[arg(long, value_name = "TYPE", ignore_case = true)]
    pub input: Option<Binary>,
}

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Decimal {
    Point,
    Comma,
}

/// Whether a table's first row names its columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Header {
    Yes,
    No,
}

/// The type of each word in a raw binary file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Binary {
    U32,
    U64,
    F64,
    Bytes,
}
