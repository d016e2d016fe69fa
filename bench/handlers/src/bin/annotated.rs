//! The handlers with a rule each, mounted by actix's macros.

use actix_web::{App, HttpRequest, HttpResponse, HttpServer, get, post, put, web};
use nestguard::prelude::*;

include!("../set_up.rs");
