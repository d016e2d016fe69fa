// What the annotated handlers need. Both of their programs include it.

// Changing the variable makes cargo compile this file again.
const _: Option<&str> = option_env!("BUILD_STAMP");

#[derive(serde::Deserialize, serde::Serialize)]
struct Cat {
    name: String,
}

include!(concat!(env!("OUT_DIR"), "/annotated.rs"));

#[derive(Clone, Copy, Role)]
enum Role {
    Member,
    #[role(includes(Member), permissions(Permission::CreateCat))]
    Admin,
}

#[derive(Clone, Copy, Permission)]
enum Permission {
    CreateCat,
}

#[derive(Principal)]
struct User {
    #[principal(roles)]
    roles: Vec<Role>,
}

async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
    let roles = vec![Role::Admin];
    Ok(request.headers().get("x-role").map(|_| User { roles }))
}

fn abilities_for(_: &User) -> Ability {
    let mut rules = Ability::builder();
    rules.can(Action::Read, All);
    rules.build()
}

#[actix_web::main]
async fn main() -> std::io::Result<()> {
    let guards = Guards::builder()
        .authenticate(identify)
        .deny_guests()
        .abilities(abilities_for)
        .build()
        .map_err(std::io::Error::other)?;
    let server = HttpServer::new(move || App::new().wrap(guards.clone()).configure(routes));
    server.bind(("127.0.0.1", 0))?.run().await
}
