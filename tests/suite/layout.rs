//! The order of the modules, from the paths in their source.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A module uses only those before it.
const ORDER: [&str; 17] = [
    "progress",
    "error",
    "numerics",
    "fluid",
    "geometry",
    "correlations",
    "machine",
    "cases",
    "flow",
    "models",
    "solvers",
    "results",
    "analysis",
    "formats",
    "design",
    "sweep",
    "report",
];

type Module = Vec<String>;

struct Source {
    /// Without comments, tests and `use` lines.
    code: String,
    /// The paths that it imports, from the crate's root, and whether it exports each again.
    imports: Vec<(Module, bool)>,
}

fn words(path: &str) -> Module {
    path.split("::").map(|word| word.split(" as ").next().unwrap().trim().to_string()).collect()
}

/// `a::{b, c::{d, e}}` as three paths.
fn expanded(tree: &str) -> Vec<String> {
    let Some((head, rest)) = tree.split_once('{') else { return vec![tree.trim().into()] };
    let mut depth = 0;
    let branches = rest[..rest.rfind('}').unwrap()].split(|letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ',' && depth == 0
    });
    let paths = branches.filter(|branch| !branch.trim().is_empty()).flat_map(expanded);
    paths.map(|path| format!("{}{path}", head.trim())).collect()
}

/// The command line is a crate of its own, but its `super` paths read alike.
fn absolute(module: &[String], path: &str) -> Module {
    let path = words(path);
    match path.iter().take_while(|word| *word == "super").count() {
        _ if path[0] == "crate" => path[1..].to_vec(),
        up => [&module[..module.len() - up], &path[up..]].concat(),
    }
}

fn parse(module: &[String], text: &str) -> Source {
    let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut lines = text.lines().map(|line| line.split("//").next().unwrap().trim());
    let (mut code, mut imports) = (String::new(), Vec::new());
    while let Some(line) = lines.next() {
        match line.split_once("use ").filter(|(before, _)| {
            before.is_empty() || before.starts_with("pub") && before.ends_with(' ')
        }) {
            Some((visibility, tree)) => {
                let mut tree = tree.to_string();
                while !tree.ends_with(';') {
                    tree += lines.next().unwrap();
                }
                let paths = expanded(tree.trim_end_matches(';')).into_iter();
                imports.extend(paths.map(|path| (absolute(module, &path), !visibility.is_empty())));
            }
            None if line.contains("mod ") && line.ends_with(';') => {}
            None => code = code + line + "\n",
        }
    }
    Source { code, imports }
}

fn read(folder: &Path, module: Module, sources: &mut BTreeMap<Module, Source>) {
    for entry in folder.read_dir().unwrap().flatten().map(|entry| entry.path()) {
        let name = entry.file_stem().unwrap().to_str().unwrap().to_string();
        let own = match name.as_str() {
            "tests" | "main" => continue,
            "mod" | "lib" => module.clone(),
            _ => [module.clone(), vec![name]].concat(),
        };
        if entry.is_dir() {
            read(&entry, own, sources);
        } else if entry.extension().is_some_and(|ending| ending == "rs") {
            let source = parse(&own, &std::fs::read_to_string(&entry).unwrap().replace('\r', ""));
            sources.insert(own, source);
        }
    }
}

/// The file that defines what a path names, past any export. `None` for a folder as a whole, and
/// for another crate's.
fn home(sources: &BTreeMap<Module, Source>, path: &[String]) -> Option<Module> {
    let length = (0..=path.len()).rfind(|&length| sources.contains_key(&path[..length]))?;
    let (module, source) = sources.get_key_value(&path[..length])?;
    let is_folder = sources.keys().any(|other| other.len() > length && other.starts_with(module));
    let Some(name) = path.get(length).filter(|name| *name != "self") else {
        return (!is_folder).then(|| module.clone());
    };
    match source.imports.iter().find(|(import, _)| {
        import.last() == Some(name)
            && import.len() > length + 1
            && import[..length] == path[..length]
    }) {
        Some((import, _)) => home(sources, import),
        None => (!is_folder || source.code.contains(name.as_str())).then(|| module.clone()),
    }
}

/// For each folder, which of its entries each entry uses. Its `mod.rs` is an entry too.
fn uses() -> BTreeMap<Module, BTreeSet<(String, String)>> {
    let (mut sources, mut folders) = (BTreeMap::new(), BTreeMap::<Module, BTreeSet<_>>::new());
    read(Path::new("src"), Vec::new(), &mut sources);
    for (module, source) in &sources {
        let tokens: Vec<&str> =
            source.code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':').collect();
        let is_named = |path: &Module| {
            tokens.iter().any(|token| token.split("::").next() == path.last().map(String::as_str))
        };
        let imported = source.imports.iter().filter(|(path, exported)| !exported || is_named(path));
        let inline =
            tokens.iter().filter(|token| token.contains("::")).map(|path| absolute(module, path));
        for used in imported
            .map(|(path, _)| path.clone())
            .chain(inline)
            .filter_map(|path| home(&sources, &path))
        {
            let shared = module.iter().zip(&used).take_while(|(a, b)| a == b).count();
            let [from, to] =
                [module, &used].map(|path| path.get(shared).cloned().unwrap_or("mod".into()));
            if from != to {
                folders.entry(module[..shared].to_vec()).or_default().insert((from, to));
            }
        }
    }
    folders
}

/// What is left once every use of something that itself uses nothing is taken away, again and again.
fn circles(mut uses: BTreeSet<(String, String)>) -> BTreeSet<(String, String)> {
    loop {
        let users: BTreeSet<String> = uses.iter().map(|(from, _)| from.clone()).collect();
        let before = uses.len();
        uses.retain(|(_, to)| users.contains(to));
        if uses.len() == before {
            return uses;
        }
    }
}

#[test]
fn a_module_uses_only_those_above_it() {
    let top = &uses()[&Vec::new()];
    let rank = |name: &str| {
        ORDER.iter().position(|own| *own == name).unwrap_or_else(|| panic!("{name} has no place"))
    };
    for (from, to) in top.iter().filter(|(from, _)| from != "python") {
        assert!(rank(to) < rank(from), "{from} uses {to}");
    }
    assert!(top.contains(&("solvers".into(), "models".into())) && top.len() > 50);
}

#[test]
fn no_folder_has_a_circle_of_imports() {
    let folders = uses();
    assert!(folders.len() > 25);
    for (folder, uses) in folders {
        assert_eq!(circles(uses), BTreeSet::new(), "in {folder:?}");
    }
    let circle =
        [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")].map(|(from, to)| (from.into(), to.into()));
    assert_eq!(circles(circle.into()).len(), 3);
}

#[test]
fn the_solvers_share_only_kernels() {
    assert!(uses()[&words("solvers")].iter().all(|(_, to)| to == "finite_volume"));
}

#[test]
fn no_solver_knows_a_family_or_a_loss_model() {
    let mut sources = BTreeMap::new();
    read(Path::new("src/solvers"), words("solvers"), &mut sources);
    for (module, source) in sources {
        assert!(
            !source.code.contains("Family") && !source.code.contains("loss_model"),
            "{module:?}"
        );
    }
}
