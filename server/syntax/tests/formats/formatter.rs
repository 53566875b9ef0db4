use wfa_syntax::{Document, Edit};

#[track_caller]
fn check(before: &str, after: &str) {
    assert_eq!(Edit::apply(&Document::parse(before).format(), before), after);
    assert_eq!(Document::parse(after).format(), []);
}

#[test]
fn columns_and_comments_line_up() {
    check(
        "\n\nAUTOMATON  A :dsum( 1/2 ){\n\n\tinitial p,q\n\n\n  # loops\np→p:a|1,b|2 # one\n long->語 :cc | 3# two\n\n}\nassert A( a b )==1",
        "automaton A: dsum(1/2) {\n  initial p, q\n\n  # loops\n  p    -> p  : a  | 1, b | 2  # one\n  long -> 語 : cc | 3         # two\n}\nassert A(a b) == 1\n",
    );
}

#[test]
fn faulty_lines_are_only_indented_and_line_ends_stay() {
    check(
        "automaton A: sum {\r\np=>q  : a\r\np->q:a|0,5\r\np->q:b\r\n",
        "automaton A: sum {\r\n  p=>q  : a\r\n  p->q:a|0,5\r\n  p -> q : b\r\n",
    );
}

#[test]
fn removing_an_empty_line_does_not_move_comments_the_next_time() {
    check(
        "automaton A: sum { # head\n\n  final p # a\n\n} # end\n",
        "automaton A: sum {  # head\n  final p  # a\n}  # end\n",
    );
}
