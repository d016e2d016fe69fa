/// A parameter of a filter.
///
/// There will never be more kinds, so that any driver can bind them: the SQL itself turns text into
/// a UUID or a time.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// To bind as a 64-bit integer.
    Integer(i64),
    /// To bind as a double.
    Float(f64),
    /// To bind as text.
    Text(String),
}
