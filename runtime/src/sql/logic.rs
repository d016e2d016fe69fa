use sea_query::{Expr, ExprTrait};

/// A condition that is never NULL, so that `NOT` means what it means in memory.
pub(super) enum Sql {
    Always,
    Never,
    When(Expr),
}

impl Sql {
    pub fn all(parts: Vec<Self>) -> Self {
        Self::join(parts, true, Expr::and)
    }

    pub fn any(parts: Vec<Self>) -> Self {
        Self::join(parts, false, Expr::or)
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Always => Self::Never,
            Self::Never => Self::Always,
            Self::When(expr) => Self::When(expr.not()),
        }
    }

    fn join(parts: Vec<Self>, neutral: bool, join: fn(Expr, Expr) -> Expr) -> Self {
        let mut level = Vec::new();
        for part in parts {
            match part {
                Self::When(expr) => level.push(expr),
                constant if matches!(constant, Self::Always) == neutral => {}
                constant => return constant,
            }
        }
        // Joined in pairs: SQLite refuses a chain 1,000 deep, and printing one would use as much stack.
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

impl From<bool> for Sql {
    fn from(holds: bool) -> Self {
        if holds { Self::Always } else { Self::Never }
    }
}

impl From<Sql> for Expr {
    fn from(sql: Sql) -> Self {
        match sql {
            Sql::Always => Self::Constant(true.into()),
            Sql::Never => Self::Constant(false.into()),
            Sql::When(expr) => expr,
        }
    }
}
