use nestguard::prelude::*;

struct User;
struct SignedIn;

impl CanActivate for SignedIn {
    async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
        Ok(ctx.user::<User>().is_some())
    }
}

fn main() {}
