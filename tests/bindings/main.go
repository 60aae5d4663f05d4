// Decodes a file of 16 kHz samples through Vosk's unchanged Go binding.
package main

import (
	"fmt"
	"log"
	"os"

	vosk "github.com/alphacep/vosk-api/go"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	model := must(vosk.NewModel("default"))
	recognizer := must(vosk.NewRecognizerGrm(model, 16000, `["go forward", "ten meters", "[unk]"]`))
	model.Free()
	defer recognizer.Free()
	recognizer.AcceptWaveform(must(os.ReadFile(os.Args[1])))
	fmt.Println(recognizer.FinalResult())
}
