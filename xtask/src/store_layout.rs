//! Where SchemaStore's schemas are, on the web and in a checkout.

/// The folder of schemas in a checkout.
pub(crate) const SCHEMAS: &str = "schemas/json";
/// Each serves that folder.
pub(crate) const HOSTS: [&str; 2] = ["https://json.schemastore.org/", "https://www.schemastore.org/"];

pub(crate) fn url_of(file_name: &str) -> String {
    format!("{}{file_name}", HOSTS[0])
}

pub(crate) fn file_name_in(url: &str) -> Option<&str> {
    HOSTS.iter().find_map(|host| url.strip_prefix(host))
}
