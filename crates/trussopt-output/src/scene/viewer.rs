//! A scene in space as a view that can be turned.

use super::parts::Scene;

impl Scene {
    /// HTML for a canvas on which a scene in space is turned by dragging or with the arrow keys. A page can hold one.
    pub fn to_viewer(&self) -> String {
        // Only a map whose keys are not text can fail to serialise. Without `<`, no name can end the script element.
        let scene = serde_json::to_string(self).unwrap_or_default().replace('<', "\\u003c");
        let canvas = r#"<canvas id="view" width="1800" height="1100" tabindex="0"></canvas>"#;
        let script = include_str!("viewer.js");
        format!(r#"{canvas}<script id="scene" type="application/json">{scene}</script><script>{script}</script>"#)
    }
}
