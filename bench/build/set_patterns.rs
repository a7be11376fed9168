//! The patterns of the rows for sets.

/// Made-up vendors, whose names are built as real ones are: from common words.
fn vendors() -> Vec<String> {
    const FRONTS: [&str; 18] = [
        "air", "bit", "cloud", "data", "drop", "fast", "flow", "git", "hub", "link", "mail", "net",
        "open", "pay", "post", "send", "shop", "stack",
    ];
    const BACKS: [&str; 5] = ["base", "desk", "ly", "ster", "works"];
    FRONTS.iter().flat_map(|front| BACKS.map(|back| format!("{front}{back}"))).collect()
}

/// 200 rules in the manner of a secret scanner. Some look for a vendor's name near an assignment, some for
/// a token with a prefix, and a few have only common words or no literal at all.
pub fn scanner_rules() -> Vec<String> {
    const BODIES: [&str; 5] = ["[a-z0-9]", "[a-f0-9]", "[A-Za-z0-9]", "[A-Za-z0-9_-]", r"[\w=]"];
    const GENERAL: [&str; 20] = [
        r"-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----",
        r"\beyJ[A-Za-z0-9_-]{12,}\.eyJ[A-Za-z0-9_-]{12,}\.[A-Za-z0-9_-]{8,}",
        r"(?i)\b(?:postgres|mysql|amqp|redis)://[^\s:/@]{1,40}:[^\s@]{3,60}@[\w.-]+",
        r#"(?i)\b(?:password|passwd|passphrase)\s{0,3}[=:]\s{0,3}["'][^"'\s]{8,60}["']"#,
        r#"(?i)[\w.-]{0,30}(?:secret|token|api|auth|key)[\w.-]{0,12}\s{0,3}[=:]\s{0,3}["'][\w+/=-]{24,80}["']"#,
        r"(?i)authorization: *(?:basic|bearer) +[A-Za-z0-9+/._=-]{16,}",
        r"\b(?:AKXA|ASXA|ABXA)[A-Z2-7]{16}\b",
        r"https://hooks\.[a-z]{3,20}\.com/services/[A-Z0-9]{8,12}/[A-Za-z0-9]{20,}",
        r"\b[0-9]{8,10}:AA[\w-]{33}\b",
        r"\b[0-9]{10,14}-[a-z0-9]{32}\.apps\.example\.com",
        r"\b[0-9a-f]{32}-us[0-9]{1,2}\b",
        r"\b[A-Za-z0-9]{14}\.atlas1\.[A-Za-z0-9_=-]{60,70}",
        r"(?i)accountkey=[A-Za-z0-9+/]{80,90}==",
        r"machine\s+\S+\s+login\s+\S+\s+password\s+\S+",
        r"\$2[aby]\$[0-9]{2}\$[./A-Za-z0-9]{53}",
        r"(?i)<password>[^<]{6,60}</password>",
        r"\bSK[0-9a-fA-F]{32}\b",
        r"ssh-(?:rsa|ed25519) AAAA[A-Za-z0-9+/]{40,}",
        r"\b[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}\b",
        r"\b[0-9a-f]{64}\b",
    ];
    let mut rules = Vec::new();
    for (index, vendor) in vendors().iter().enumerate() {
        let (body, length) = (BODIES[index % BODIES.len()], 20 + 4 * (index % 12));
        rules.push(format!(
            r#"(?i)[\w.-]{{0,50}}?{vendor}[ \t\w.-]{{0,20}}[\s'"]{{0,3}}(?:=>|:=|[=:,])[\s'"]{{0,5}}({body}{{{length}}})(?:['"\s;]|$)"#
        ));
        let (initial, last) = (&vendor[..1 + index % 3], &vendor[vendor.len() - 2..]);
        let mark = ["_", "-", "_live_", r"\.", "_pat_"][index % 5];
        rules.push(format!(r"\b({initial}{last}{mark}{body}{{{length}}})\b"));
    }
    rules.extend(GENERAL.map(String::from));
    rules
}

/// Half of those, of all three sorts, as one alternation with no groups.
pub fn scanner_alternation() -> String {
    let rules = scanner_rules();
    let chosen = rules.iter().enumerate().filter(|(index, _)| index % 4 < 2);
    let without_groups = |rule: &str| rule.replace('(', "(?:").replace("(?:?", "(?");
    chosen.map(|(_, rule)| format!("(?:{})", without_groups(rule))).collect::<Vec<_>>().join("|")
}

/// 36 routes of a web service.
pub fn routes() -> Vec<String> {
    let of_resource = |name: &str| {
        ["", "/([0-9]+)", "/([0-9]+)/comments", "/([0-9]+)/files/(.+)", "/by-name/([^/]+)"]
            .map(|rest| format!("^/api/v[12]/{name}{rest}$"))
    };
    let others = [
        "^/$",
        "^/health$",
        "^/login$",
        r"^/static/(.+)\.(css|js|png)$",
        "^/([a-z]{2})/docs/(.*)$",
        "^/@([a-z0-9_]+)$",
    ];
    let resources = ["users", "teams", "projects", "issues", "orders", "invoices"];
    resources.into_iter().flat_map(of_resource).chain(others.map(String::from)).collect()
}
