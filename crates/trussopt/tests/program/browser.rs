use std::process::Command;

use crate::Desk;

/// Runs in the page, and leaves what it saw in the title.
const PROBE: &str = r#"<script>
const before = canvas.toDataURL();
const painted = pen.getImageData(0, 0, canvas.width, canvas.height).data.some((value) => value > 0);
canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" }));
const drawings = [...document.querySelectorAll("figure > svg")];
document.title = JSON.stringify({
  painted,
  turned: canvas.toDataURL() !== before,
  drawn: drawings.length >= 4 && drawings.every((drawing) => drawing.getBBox().width > 100),
  fits: document.documentElement.scrollWidth <= window.innerWidth,
  fetched: performance.getEntriesByType("resource").length,
  injected: "injected" in window,
  named: document.querySelector("h1").textContent.startsWith("</title><script>"),
});
</script></body>"#;

#[test]
#[ignore = "needs Chromium on the PATH, or its path in CHROMIUM"]
fn the_report_draws_and_turns_in_a_browser() {
    let (desk, markup) = (Desk::with("tower"), "</title><script>injected=1</script>");
    // The first name is the model's, and the rest of it may stay.
    desk.write("model.ron", desk.read("model.ron").replacen("name: \"", &format!("name: \"{markup}"), 1));
    desk.edit("uplift", markup);
    desk.run("optimize model.ron --evaluations 60 --report report.html", 0);
    desk.write("probed.html", desk.read("report.html").replace("</body>", PROBE));
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    browser.args(["--disable-component-update", "--disable-sync", "--window-size=1100,900", "--dump-dom"]);
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&desk.path("report.html").metadata().unwrap()) == 0 {
        // Chromium does not start as root with its sandbox.
        browser.arg("--no-sandbox");
    }
    let output = browser
        .arg(format!("--user-data-dir={}", desk.path("profile").display()))
        .arg(desk.path("probed.html"))
        .output();
    let page = String::from_utf8(output.expect("Chromium must be installed").stdout).unwrap();
    assert_eq!(
        page.split(['<', '>']).skip_while(|part| *part != "title").nth(1),
        Some(r#"{"painted":true,"turned":true,"drawn":true,"fits":true,"fetched":0,"injected":false,"named":true}"#)
    );
}
