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
