package text

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumberGivesFloatsBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 200_000 {
		x := float32(random.NormFloat64() * math.Pow(10, float64(i%30-15)))
		if i == 0 {
			x = 7.038531e-26 // Its shortest digits round wrongly by way of a float64.
		}
		word := strconv.AppendFloat(nil, float64(x), "fg"[i%2], -1, 32)
		if got, err := Number(word); err != nil || float32(got) != x {
			t.Fatalf("%s gave %v, %v", word, got, err)
		}
	}
}

func TestNumberRefuses(t *testing.T) {
	for word, want := range map[string]string{
		"": "missing", "1,5": "decimal comma", "3.1+e2": "not a number", ".": "not a number", "-": "not a number", "1.2.3": "not a number",
		"0x1p2": "not a number", "nan": "not a finite", "1e39": "not a finite", "1e999": "not a finite",
	} {
		if _, err := Number([]byte(word)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", word, err, want)
		}
	}
}
