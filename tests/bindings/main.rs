//! Decodes a file of 16 kHz samples through Vosk's unchanged Rust binding, whose types
//! check the shape of each result.

use vosk::{Model, Recognizer, SpeakerModel};

fn hear(recognizer: &mut Recognizer, samples: &[i16]) {
    for chunk in samples.chunks(1600) {
        recognizer.accept_waveform(chunk).unwrap();
    }
}

fn main() {
    let bytes = std::fs::read(std::env::args().nth(1).expect("a file")).unwrap();
    let samples: Vec<i16> = bytes
        .chunks_exact(2)
        .take(35000) // It stops before the pause that would end the utterance.
        .map(|pair| i16::from_le_bytes([pair[0], pair[1]]))
        .collect();
    assert!(Model::new("no such folder").is_none());
    assert!(SpeakerModel::new("default").is_none());

    let mut model = Model::new("default").unwrap();
    assert!(model.find_word("forward").is_some());
    let mut free = Recognizer::new(&model, 16000.0).unwrap();
    let phrases = ["go forward", "ten meters", "[unk]"];
    let mut orders = Recognizer::new_with_grammar(&model, 16000.0, &phrases).unwrap();
    drop(model);

    free.set_max_alternatives(3);
    hear(&mut free, &samples);
    let alternatives = free.final_result().multiple().unwrap().alternatives;
    assert!(alternatives[0].text.starts_with("go forward"));

    orders.set_words(true);
    orders.set_partial_words(true);
    hear(&mut orders, &samples);
    assert_eq!(orders.partial_result().partial_result[0].word, "go");
    let result = orders.final_result().single().unwrap();
    assert!(result.result[0].end <= result.result[1].start);
    println!("{}", result.text);
}
