//! The graph type and its generators.

use qualex::{Error, Graph, GraphBuilder, generate};

#[test]
fn both_storage_forms_answer_alike() {
    for n in [10, 5000] {
        let graph = Graph::from_edges(n, [(3, 1), (1, 3), (2, 2), (9, 1), (0, 1)]).unwrap();
        assert_eq!(graph.edges().collect::<Vec<_>>(), [(0, 1), (1, 3), (1, 9)]);
        assert_eq!((graph.edge_count(), graph.degree(1), graph.degree(n)), (3, 3, 0));
        assert!(graph.has_edge(9, 1) && !graph.has_edge(2, 2) && !graph.has_edge(1, n));
        assert_eq!(graph.complement().unwrap().complement().unwrap(), graph);
    }
}

#[test]
fn bad_graphs_are_errors() {
    let pair = || Graph::from_edges(2, []).unwrap();
    assert!(matches!(Graph::from_edges(2, [(0, 2)]), Err(Error::VertexOutOfRange { .. })));
    assert!(matches!(pair().with_weights([1.0]), Err(Error::LengthMismatch { .. })));
    for weights in [[1.0, f64::NAN], [1.0, f64::INFINITY], [f64::MAX, f64::MAX]] {
        assert!(matches!(pair().with_weights(weights), Err(Error::NonFiniteWeight { .. })));
    }
    assert!(matches!(GraphBuilder::new(900_000_000), Err(Error::TooLarge { .. })));
    assert!(GraphBuilder::new(usize::MAX).is_err() && pair().with_modular_weights(0).is_err());
}

#[test]
fn the_families_have_the_sizes_of_the_dimacs_graphs() {
    let cases = [
        (generate::hamming(6, 4), 64, 704),
        (generate::hamming(8, 2), 256, 31_616),
        (generate::johnson(8, 4, 4), 70, 1855),
        (generate::johnson(16, 2, 4), 120, 5460),
        (generate::keller(4), 171, 9435),
        (generate::keller(5), 776, 225_990),
    ];
    for (graph, vertices, edges) in cases {
        assert_eq!(
            graph.map(|graph| (graph.vertex_count(), graph.edge_count())).unwrap(),
            (vertices, edges)
        );
    }
    assert!(
        generate::hamming(99, 1).is_err()
            && generate::johnson(64, 32, 1).is_err()
            && generate::gnp(5, 1.5, 0).is_err()
    );
}

#[test]
fn random_graphs_have_their_density_and_follow_their_seed() {
    for make in [generate::gnp, generate::irregular] {
        for p in [0.0, 0.1, 0.5, 1.0] {
            let graph = make(300, p, 1).unwrap();
            assert!((graph.edge_count() as f64 / 44_850.0 - p).abs() < 0.03);
            assert_eq!(graph, make(300, p, 1).unwrap());
        }
        assert_ne!(make(30, 0.5, 1).unwrap(), make(30, 0.5, 2).unwrap());
    }
}
