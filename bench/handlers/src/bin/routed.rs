//! The handlers with a rule each, mounted by `nestguard::routes`.

use actix_web::{App, HttpRequest, HttpResponse, HttpServer, web};
use nestguard::prelude::*;
use nestguard::routes::{get, post, put};

include!("../set_up.rs");
