package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/nowcasthub/nowcasthub/internal/words"
)

// A numberStyle is what is known of a file's decimal mark.
type numberStyle int

const (
	unsettled    numberStyle = iota // no number shows it
	pointAssumed                    // the first rows of a comma-separated file show nothing else
	decimalPoint
	decimalComma
)

var (
	pointNumber = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?([eE][-+]?\d+)?$`)
	commaNumber = regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?([eE][-+]?\d+)?$`)
	spacedGroup = regexp.MustCompile(`^[-+]?\d{1,3}([ '’\x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d*)?$`)
	groupSpaces = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "", "\u2009", "")
)

func (r *Reader) sniffNumbers() numberStyle {
	if r.rows.separator != ',' {
		return r.findDecimalMark(math.MaxInt)
	}
	if style := r.findDecimalMark(50); style != unsettled {
		return style
	}
	return pointAssumed
}

// findDecimalMark looks for a number that can be read in one way only, as 0,025 and 1.5 can and 1,234 cannot.
func (r *Reader) findDecimalMark(rows int) (style numberStyle) {
	r.lookAhead(rows, func(field string) bool {
		if strings.ContainsAny(field, ".,") && strings.ContainsAny(field, "0123456789") {
			field = plainSigns(field)
			switch point, comma := pointNumber.MatchString(field), commaNumber.MatchString(field); {
			case point && !comma:
				style = decimalPoint
			case comma && !point:
				style = decimalComma
			}
		}
		return style == unsettled
	})
	return style
}

func plainSigns(field string) string {
	field = strings.Replace(field, "−", "-", 1)
	if spacedGroup.MatchString(field) {
		return groupSpaces.Replace(field)
	}
	return field
}

// Number reads a field as a number. Inf and NaN are numbers here: the caller knows whether they are allowed.
// The error does not name the place.
func (r *Reader) Number(column int) (float64, error) {
	field := r.Field(column)
	if n, isWhole := wholeNumber(field); isWhole {
		return n, nil
	}
	if r.numbers == decimalPoint || r.numbers == pointAssumed || !strings.Contains(field, ".") {
		if value, err := parseDecimal(field); err == nil {
			return value, nil
		}
	}
	return r.localNumber(field)
}

// Finite reads a field as a number that is neither infinite nor NaN. The error names the place.
func (r *Reader) Finite(column int) (float64, error) {
	value, err := r.Number(column)
	if err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
		err = fmt.Errorf("%s is not a finite number; write a number such as 12", words.Quote(r.Field(column)))
	}
	if err != nil {
		return 0, r.At(column, err)
	}
	return value, nil
}

func wholeNumber(field string) (float64, bool) {
	if field == "" || len(field) > 15 {
		return 0, false
	}
	n := 0
	for _, c := range []byte(field) {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = 10*n + int(c-'0')
	}
	return float64(n), true
}

func parseDecimal(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrRange) {
		return value, nil
	}
	return value, err
}

func (r *Reader) localNumber(field string) (float64, error) {
	text := plainSigns(field)
	point, comma := pointNumber.MatchString(text), commaNumber.MatchString(text)
	if point && comma && strings.ContainsAny(text, ".,") {
		if r.numbers == pointAssumed && r.findDecimalMark(math.MaxInt) == decimalPoint {
			r.numbers = decimalPoint
		}
		if r.numbers != decimalPoint && r.numbers != decimalComma {
			return 0, fmt.Errorf("%s may have a decimal mark or a thousands separator, and nothing in the file shows which; "+
				"save it without thousands separators, with commas between the fields", words.Quote(field))
		}
	}
	switch {
	case point && r.numbers != decimalComma:
		text = strings.ReplaceAll(text, ",", "")
	case comma && r.numbers != decimalPoint:
		text = strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1)
	case point || comma:
		return 0, fmt.Errorf("%s has another decimal mark than the rest of the file; use one mark throughout", words.Quote(field))
	}
	value, err := parseDecimal(text)
	if err != nil {
		return 0, fmt.Errorf("%s is not a number; write a number such as 12 or 12.5", words.Quote(field))
	}
	return value, nil
}
