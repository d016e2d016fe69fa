//! Writes the handlers out as a person would type them, without and with rules.

use std::path::PathBuf;
use std::{env, fs, io};

const HANDLERS: usize = 200;

/// A name and a type.
type Argument = (&'static str, &'static str);

const ID: Argument = ("id", "web::Path<u32>");
const CAT: Argument = ("cat", "web::Json<Cat>");

/// The method, the end of the path, the arguments, and the rest of the function.
const SHAPES: [(&str, &str, &[Argument], &str); 4] = [
    ("get", "", &[], r#"&'static str { "ok" }"#),
    ("get", "/{id}", &[ID], "String { id.to_string() }"),
    (
        "post",
        "",
        &[CAT],
        "HttpResponse { HttpResponse::Created().json(cat) }",
    ),
    (
        "put",
        "/{id}",
        &[ID, CAT],
        r#"String { format!("{id} {}", cat.name) }"#,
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
        let (method, path, arguments, rest) = SHAPES[n % SHAPES.len()];
        let arguments: String = arguments
            .iter()
            .map(|(name, ty)| format!("{name}: {ty},"))
            .collect();
        let rule = rules[n % rules.len()];
        handlers += &format!("#[{method}(\"/{n}{path}\")]\n{rule}\n");
        handlers += &format!("async fn handler_{n}({arguments}) -> {rest}\n\n");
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
