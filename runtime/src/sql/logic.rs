use super::fragment::Fragment;

/// A condition that is never NULL for a row that we recognise, so that `NOT` means what it means
/// in memory. Anything but a single test is in parentheses.
pub(super) enum Logic {
    Always,
    Never,
    When(Fragment),
}

impl Logic {
    pub fn all(parts: Vec<Self>) -> Self {
        Self::join(parts, true, " AND ")
    }

    pub fn any(parts: Vec<Self>) -> Self {
        Self::join(parts, false, " OR ")
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Always => Self::Never,
            Self::Never => Self::Always,
            Self::When(expr) => Self::When(Fragment::text("(NOT (").then(expr).then("))")),
        }
    }

    /// Like [`negated`](Self::negated), but true for NULL too.
    pub fn untrue(self) -> Self {
        match self {
            Self::When(expr) => Self::When(expr.inside("({}) IS NOT TRUE")),
            constant => constant.negated(),
        }
    }

    fn join(parts: Vec<Self>, neutral: bool, operator: &'static str) -> Self {
        let mut level = Vec::new();
        for part in parts {
            match part {
                Self::When(expr) => level.push(expr),
                constant if matches!(constant, Self::Always) == neutral => {}
                constant => return constant,
            }
        }
        // Joined in pairs: SQLite refuses a chain 1,000 deep.
        let join = |left, right| {
            Fragment::text("(")
                .then(left)
                .then(operator)
                .then(right)
                .then(")")
        };
        while level.len() > 1 {
            let mut exprs = level.into_iter();
            let pair = || {
                let first = exprs.next()?;
                Some(exprs.next().into_iter().fold(first, join))
            };
            level = std::iter::from_fn(pair).collect();
        }
        level.pop().map_or(neutral.into(), Self::When)
    }
}

impl From<bool> for Logic {
    fn from(holds: bool) -> Self {
        if holds { Self::Always } else { Self::Never }
    }
}

impl From<Logic> for Fragment {
    fn from(sql: Logic) -> Self {
        match sql {
            Logic::Always => Self::text("TRUE"),
            Logic::Never => Self::text("FALSE"),
            Logic::When(expr) => expr,
        }
    }
}
