//! The quick ways to read, against reading the whole.

use std::sync::Arc;

use fastrand::Rng;
use wfa_syntax::{Document, Format, FstWriter, Reading, SymbolTable, Tool, read_plain_binary};

/// A few lines whose labels, weights and separators are signs of one tool or another.
fn random_lines(random: &mut Rng) -> Vec<Vec<&'static str>> {
    const ALPHABETS: [&[&str]; 5] = [
        &["a", "b", "<eps>"],
        &["a", "b", "é"],
        &["0", "1", "2"],
        &["a", "0", "inf", "0.5", "1,5", "<eps>"],
        &["a", "ε", "@0@", "-1", "1\u{a0}"],
    ];
    let (alphabets, weighted) = ([(); 2].map(|()| ALPHABETS[random.usize(..5).min(random.usize(..6))]), random.u8(..4));
    let mut lines = Vec::new();
    for _ in 0..random.usize(1..5) {
        let mut line = Vec::from([(); 2].map(|()| ["0", "1", "2"][random.usize(..3)]));
        line.extend(alphabets.map(|labels| labels[random.usize(..labels.len())]));
        line.extend((random.u8(..3) < weighted).then(|| weight(random)));
        lines.push(line);
    }
    let last = ["1"].into_iter().chain((random.u8(..3) < weighted).then(|| weight(random))).collect();
    lines.insert(random.usize(..=lines.len()), last);
    lines
}

fn weight(random: &mut Rng) -> &'static str {
    const WEIGHTS: [&str; 12] =
        ["1", "0", "0.5", "0.50", "-2", "0.250000", "1.000000", "3.125000", "1,5", "Infinity", "1e3", "x"];
    WEIGHTS[random.usize(..12).min(random.usize(..14))]
}

#[test]
fn an_edit_of_a_weight_reads_as_the_whole_text_does() {
    let table = Arc::new(SymbolTable::parse("t.syms", "<eps> 0\na 1\nb 2\né 3\ninf 4\n0.5 5\n0 6\n").unwrap());
    let mut counts = [0; 2];
    for seed in 0..20_000 {
        let random = &mut Rng::with_seed(seed);
        let tables = [(); 2].map(|()| (random.u8(..4) == 0).then(|| Ok(table.clone())));
        let reading = Reading { format: Format::Att, name: "A".into(), tables, ..Reading::default() };
        let tool = (random.u8(..8) == 0).then_some(Tool::OpenFst);
        let (separator, ending) = (["\t", " "][random.usize(..2)], ["\n", "\r\n"][random.usize(..2)]);
        let (mut lines, last_ending) = (random_lines(random), if random.bool() { ending } else { "" });
        let text =
            |lines: &[Vec<&str>]| Vec::from_iter(lines.iter().map(|it| it.join(separator))).join(ending) + last_ending;
        let mut document = Document::default().update_for(text(&lines), reading.clone(), tool);
        for _ in 0..4 {
            let index = random.usize(..lines.len());
            let line = &mut lines[index];
            line.truncate(if line.len() > 2 { 4 } else { 1 });
            line.extend((random.u8(..8) > 0).then(|| weight(random)));
            line[0] = if random.u8(..10) == 0 { "2" } else { line[0] };
            document = document.update(text(&lines));
            let whole = Document::default().update_for(text(&lines), reading.clone(), tool);
            assert_eq!(
                (document.automata(), document.problems()),
                (whole.automata(), whole.problems()),
                "{:?}",
                text(&lines)
            );
            counts[document.work().lines_parsed] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 4000), "{counts:?}");
}

#[test]
fn a_binary_file_reads_the_same_without_its_text() {
    let mut counts = [0; 2];
    for seed in 0..2000 {
        let text = Vec::from_iter(random_lines(&mut Rng::with_seed(seed)).iter().map(|it| it.join(" "))).join("\n");
        let reading = Reading { format: Format::Att, name: "A".into(), ..Reading::default() };
        let source = Document::default().update_for(text, reading.clone(), Some(Tool::OpenFst));
        let (Some(model), mut bytes) = (&source.automata()[0].model, Vec::new()) else { continue };
        FstWriter::new(model, None).unwrap().write(&mut bytes).unwrap();
        bytes.truncate(bytes.len() - usize::from(seed % 10 == 0));
        let whole = Document::of_binary(&bytes, reading.clone()).ok().filter(|it| it.problems().is_empty());
        let plain = read_plain_binary(&bytes, &reading, None);
        assert_eq!(plain.is_some(), whole.is_some());
        counts[usize::from(plain.is_some())] += 1;
        let Some(((plain, style), whole)) = plain.zip(whole) else { continue };
        let printed = &whole.automata()[0];
        assert_eq!((&plain.name, &plain.model, plain.dialect()), (&printed.name, &printed.model, printed.dialect()));
        assert_eq!(style, whole.style(printed, None));
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}
