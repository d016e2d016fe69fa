//! Writes the handlers out twice, as a person would type them: without and with rules.

use std::path::PathBuf;
use std::{env, fs, io};

const HANDLERS: usize = 200;

/// The method, the end of the path, and the rest of the function.
const SHAPES: [(&str, &str, &str); 4] = [
    ("get", "", r#"() -> &'static str { "ok" }"#),
    (
        "get",
        "/{id}",
        "(id: web::Path<u32>) -> String { id.to_string() }",
    ),
    (
        "post",
        "",
        "(cat: web::Json<Cat>) -> HttpResponse { HttpResponse::Created().json(cat) }",
    ),
    (
        "put",
        "/{id}",
        "(id: web::Path<u32>, cat: web::Json<Cat>) -> String { format!(\"{id} {}\", cat.name) }",
    ),
];

/// Five rules and four shapes, so that every pair occurs.
const RULES: [&str; 5] = [
    "#[roles(Role::Admin)]",
    "#[roles(Role::Admin, Role::Member)]",
    "#[require_permissions(Permission::CreateCat)]",
    "#[check_policies(|ability| ability.can(Action::Read, All))]",
    "#[public]",
];

fn source(rules: &[&str]) -> String {
    let (mut handlers, mut mounts) = (String::new(), String::new());
    for n in 0..HANDLERS {
        let (method, path, function) = SHAPES[n % SHAPES.len()];
        let rule = rules[n % rules.len()];
        handlers += &format!("#[{method}(\"/{n}{path}\")]\n{rule}\n");
        handlers += &format!("async fn handler_{n}{function}\n\n");
        mounts += &format!("    config.service(handler_{n});\n");
    }
    format!("{handlers}fn routes(config: &mut web::ServiceConfig) {{\n{mounts}}}\n")
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    fs::write(out.join("bare.rs"), source(&[""]))?;
    fs::write(out.join("annotated.rs"), source(&RULES))
}
