use super::datum::Datum;

/// What a record holds under a name, seen as JSON would show it.
#[derive(Clone)]
#[allow(missing_docs, reason = "hidden, and the names say it")]
pub enum Node<'a> {
    Missing,
    /// A `Preload` with no value. Whatever is inside it is not known either.
    Unloaded,
    Datum(Datum<'a>),
    List(&'a dyn List),
    Record(&'a dyn Record),
    /// What a path collects on its way through a list, as `reviews.by` does.
    Gathered(Vec<Node<'a>>),
}

/// Something with named fields.
pub trait Record {
    fn field(&self, name: &str) -> Node<'_>;

    fn names(&self) -> Vec<&str>;
}

pub trait List {
    fn items(&self) -> usize;

    fn is_ordered(&self) -> bool {
        true
    }

    fn item(&self, index: usize) -> Node<'_>;

    fn any<'a>(&'a self, test: &mut dyn FnMut(Node<'a>) -> bool) -> bool;
}

/// Whether a step of a path, as in `tags.0`, picks an element.
pub(crate) fn is_index(step: &str) -> bool {
    !step.is_empty() && step.bytes().all(|byte| byte.is_ascii_digit())
}

impl Node<'_> {
    pub(crate) const NULL: Self = Self::Datum(Datum::Null);

    /// The number of elements, if this is a list.
    pub(crate) fn len(&self) -> Option<usize> {
        match self {
            Self::List(list) => Some(list.items()),
            Self::Gathered(nodes) => Some(nodes.len()),
            _ => None,
        }
    }

    /// Whether this is a list with an element that passes.
    pub(crate) fn any_element(&self, mut test: impl FnMut(Self) -> bool) -> bool {
        match self {
            Self::List(list) => list.any(&mut test),
            Self::Gathered(nodes) => nodes.iter().cloned().any(test),
            _ => false,
        }
    }

    /// Whether it is unloaded, or a list with an element that is.
    pub(crate) fn lacks_a_part(&self) -> bool {
        matches!(self, Self::Unloaded) || self.any_element(|it| matches!(it, Self::Unloaded))
    }

    /// The elements of a list, or nothing.
    pub(crate) fn elements(&self) -> Vec<Self> {
        let mut elements = Vec::new();
        self.any_element(|element| {
            elements.push(element);
            false
        });
        elements
    }

    /// Whether this value passes, or for a list, one of its elements.
    pub(crate) fn any_datum(&self, test: impl Fn(&Datum<'_>) -> bool) -> bool {
        match self {
            Self::Datum(datum) => test(datum),
            _ => self.any_element(|element| matches!(&element, Self::Datum(datum) if test(datum))),
        }
    }

    /// Whether `step` is asked of each element, and not of this node itself.
    pub(crate) fn spreads(&self, step: &str) -> bool {
        self.len().is_some() && !is_index(step)
    }

    /// The field or element that this node itself holds under `step`.
    pub(crate) fn own(&self, step: &str) -> Self {
        match self {
            Self::Record(record) => record.field(step),
            Self::Unloaded => Self::Unloaded,
            _ => self.element(step).unwrap_or(Self::Missing),
        }
    }

    fn element(&self, step: &str) -> Option<Self> {
        let index = step.parse().ok().filter(|_| is_index(step))?;
        match self {
            Self::List(list) => Some(list.item(index)),
            // It could stand for any number of elements.
            Self::Gathered(_) if self.lacks_a_part() => Some(Self::Unloaded),
            Self::Gathered(nodes) => nodes.get(index).cloned(),
            _ => None,
        }
    }

    /// One step along a path. Through a list it gathers what every element holds.
    pub(crate) fn step(&self, step: &str) -> Self {
        match self {
            Self::Record(record) => record.field(step),
            _ if self.spreads(step) => self.gather(step),
            _ => self.own(step),
        }
    }

    fn gather(&self, step: &str) -> Self {
        let mut found = Vec::new();
        for element in self.elements() {
            match element.own(step) {
                Self::Missing => {}
                list @ Self::List(_) => found.extend(list.elements()),
                node => found.push(node),
            }
        }
        Self::Gathered(found)
    }
}
