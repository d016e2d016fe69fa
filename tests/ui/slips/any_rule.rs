use nestguard::prelude::*;

#[any_rule(roles("admin"))]
async fn one_branch() {}

#[any_rule(roles("admin"), use_guards(AuthGuard))]
async fn no_rule() {}

#[any_rule(roles("admin"), all())]
async fn empty() {}

#[public]
#[any_rule(roles("admin"), require_permissions("ban"))]
async fn never_public() {}

#[unchecked(post)]
async fn no_such_model() {}

fn main() {}
