//! Typed views over a tree.

fn texts<'a, K: 'a>(nodes: impl Iterator<Item = tablewright_runtime::Node<'a, K>>) -> Vec<&'a str> {
    nodes.map(|node| node.text()).collect()
}

crate::for_both!(shapes_ll, shapes_lr, {
    use parser::views::{File, Item, Term};

    #[test]
    fn bindings_are_methods_and_labels_are_variants() {
        let text = "if -a { use x.y; } # why\n if ? {} else { map (k v) (l -w); }";
        let tree = parser::parse_file(text).unwrap();
        let items: Vec<_> = File::cast(tree.root()).unwrap().items().collect();
        let [Item::Branch(first), Item::Branch(second)] = items[..] else { panic!("{items:?}") };

        let Term::Negation(negation) = first.condition() else { panic!("{tree}") };
        assert!(
            matches!(negation.r#type(), Term::Variable(variable) if variable.name().text() == "a")
        );
        assert_eq!(first.otherwise(), None);
        let Some(Item::Import(import)) = first.then().items().next() else { panic!("{tree}") };
        assert_eq!(texts(import.path()), ["x", "y"]);

        assert!(matches!(second.condition(), Term::Term(_)));
        let Some(Item::Map(map)) = second.otherwise().unwrap().items().next() else {
            panic!("{tree}")
        };
        assert_eq!(texts(map.keys()), ["k", "l"]);
        assert_eq!(texts(map.values().map(Term::node)), ["v", "-w"]);
        assert_eq!(
            texts(tree.walk().filter(|node| node.kind() == parser::Kind::Comment)),
            ["# why"]
        );
    }

    #[test]
    fn required_children_are_there_in_any_recovered_tree() {
        let pieces =
            ["if ", "else ", "use ", "map ", "a ", "-", "?", "{", "}", "(", ")", ";", ".", "!"];
        let (mut rng, mut branches) = (fastrand::Rng::with_seed(5), 0);
        for _ in 0..150 {
            let text: String = (0..rng.usize(..16)).map(|_| rng.choice(pieces).unwrap()).collect();
            let (tree, _) = parser::recover_file(&text);
            for branch in tree.walk().filter_map(parser::views::Branch::cast) {
                assert!(
                    branch.condition().node().span().end <= branch.then().node().span().start,
                    "{tree}"
                );
                branches += 1;
            }
        }
        assert!(branches > 20, "{branches}");
    }
});

mod lua_views {
    use std::collections::HashMap;

    use lua::views::{Chunk, Exp, FunctionBody, LocalStat, Stat};

    tablewright_runtime::include_parser!(lua);

    #[test]
    fn views_work_on_an_owned_tree_in_another_thread() {
        let text = String::from("local a, b, c = 1, function() return 's' end");
        let tree = lua::parse_chunk(&text).unwrap();
        let texts: HashMap<_, _> = tree.walk().map(|it| (it.id(), it.text().to_owned())).collect();
        let tree: lua::OwnedTree = tree.into_owned();
        drop(text);
        let clone = tree.clone();
        assert_eq!(clone.root(), tree.root());
        let check = move || {
            assert!(texts.iter().all(|(&id, text)| clone.node(id).text() == text));
            let statement = Chunk::cast(clone.root()).unwrap().body().statements().next().unwrap();
            assert!(matches!(statement, Stat::LocalStat(_)));
            assert_eq!((statement.span().range(), statement.text()), (0..44, clone.text()));

            let mut names = LocalStat::cast(statement.node()).unwrap().names().map(|it| it.text());
            let taken = [names.next_back(), names.next(), names.next_back(), names.next()];
            assert_eq!(taken, [Some("c"), Some("a"), Some("b"), None]);

            let leaf = clone.leaf_at(38).unwrap();
            assert_eq!(leaf.ancestor(FunctionBody::cast).unwrap().text(), "() return 's' end");
            // The grammar binds `text` here, and a binding keeps its name.
            let Some(Exp::StringExp(string)) = leaf.ancestor(Exp::cast) else { panic!("{clone}") };
            assert_eq!((string.text(), string.span()), (leaf, leaf.span()));
        };
        std::thread::spawn(check).join().unwrap();
    }
}
