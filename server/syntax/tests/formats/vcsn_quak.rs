use crate::{check, check_message};

#[test]
fn daut() {
    check(
        "context = lal_char(a-d), zmin\n$ -> 0 <1> // start\n0 1 <2>a, [b-c], <oo>d, <-1>\\e\n1 → 1 [^a-c]\n1 -> $\n",
        "sum: ->0=1 0-a>1=2 0-b>1 0-c>1 0->1=-1 1-d>1 1->",
    );
    check(
        "context = \"lat<lan_char, law_char>, nmin\"\n$ 0\n0 \"q r\" <3>a|xy, \\e|'long', '//'|\\e\n",
        "(word, sum): ->0 0-a>q r=(x y, 3) 0->q r=(long, 0) 0-\"//\">q r",
    );
    check("$ -> 0\n0 -> 0 a, b\n0 -> $", "sum: ->0 0-a>0 0-b>0 0->");
    check("context = [ab] → ℤmin\n$ 0 ⟨2⟩", "sum: ->0=2");
}

#[test]
fn daut_that_has_no_meaning_here() {
    check_message("context = lal_char(ab), z\n$ -> 0\n", "multiply");
    check_message("$ -> 0\n0 -> 0 <2>a\n", "whether weights add or multiply");
    check("context = lal_char, b\n$ -> 0 <2>\n", "invalid-weight `2`");
    check(
        "context = law_char, zmin\n0 -> 1 ab\n0 -> 1 <0,5>a\n0 -> $ a\n0 1 <3a",
        "unsupported `ab`; decimal-comma `0,5`; syntax `0 -> $ a`; syntax `<3a`",
    );
}

#[test]
fn quak() {
    check(
        "# range\n-2 -- 5\nhi : −1.5, (p) -> q # note\nlo:0x3dcccccd,q→(p)",
        "avg: ->(p) (p)-> q-> (p)-hi>q=-1.5 q-lo>(p)=13421773/134217728; read-as `# range`",
    );
    check_message("a : 1, p -> q", "every state is final, and the measure is `avg`");
    check_message("a : 0,5, p -> q", "decimal comma");
    check_message("a : 0x7f800000, p -> q", "finite 32-bit float");
    check_message("a : 1, p -> q\nb : p -> q", "Expected a transition");
}
