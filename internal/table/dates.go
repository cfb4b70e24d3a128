package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A DateOrder says how to read 03/04/2020. Zero leaves it to the file.
type DateOrder int

// The orders.
const (
	DayFirst DateOrder = iota + 1
	MonthFirst
)

// DateOrders are the orders by their names.
var DateOrders = map[string]DateOrder{"day-first": DayFirst, "month-first": MonthFirst}

var (
	timeOfDay = regexp.MustCompile(`[t ]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]\.? ?m\.?)? ?(z|utc|[-+]\d\d:?\d\d)?$`)
	dateShape = regexp.MustCompile(`^[\pL\d][\pL\d ,./-]*$`)
	dateWord  = regexp.MustCompile(`\d+|\pL+`)
	// In English and Spanish. A name may be cut to three letters or more.
	monthNames = [][]string{
		strings.Fields("january february march april may june july august september october november december"),
		strings.Fields("enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"),
	}
	fillers = strings.Fields("de del of st nd rd th monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun " +
		"lunes martes miércoles jueves viernes sábado domingo")
)

func monthNamed(word string) int {
	for _, names := range monthNames {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(name, word) }); i >= 0 && len(word) >= 3 {
			return i + 1
		}
	}
	return 0
}

// parseDate reads a day. A month, a quarter or a year stands for its last day.
func parseDate(text string, order DateOrder) (time.Time, bool) {
	if date, err := time.Parse(time.DateOnly, text); err == nil {
		return calendarDay(date.Year(), int(date.Month()), date.Day())
	}
	const longest = 60
	if len(text) > longest {
		return time.Time{}, false
	}
	if text = timeOfDay.ReplaceAllString(strings.ToLower(text), ""); !dateShape.MatchString(text) {
		return time.Time{}, false
	}
	var numbers []string
	month, quarterly := 0, false
	for _, word := range dateWord.FindAllString(text, -1) {
		switch {
		case allDigits(word):
			numbers = append(numbers, word)
		case word == "q" || word == "t":
			quarterly = true
		case month == 0 && monthNamed(word) > 0:
			month = monthNamed(word)
		case word != "m" && !slices.Contains(fillers, word):
			return time.Time{}, false
		}
	}
	switch {
	case month > 0 && !quarterly:
		return dateInMonth(month, numbers)
	case len(numbers) == 2 && (quarterly || !strings.ContainsAny(text, "., ")): // 2020.1 is a number
		return period(numbers, quarterly)
	case len(numbers) == 1 && numbers[0] == text:
		return compactDate(text)
	case len(numbers) == 3 && !quarterly && !strings.ContainsAny(text, ","):
		return numericDate(numbers, order)
	}
	return time.Time{}, false
}

func whole(digits string) int {
	n, _ := strconv.Atoi(digits) // too many digits give a value that no date has
	return n
}

// year reads two digits as 1969 to 2068, as POSIX does.
func year(digits string) int {
	switch n := whole(digits); len(digits) {
	case 2:
		return 1969 + (n+31)%100
	case 4:
		return n
	}
	return 0
}

func dateInMonth(month int, numbers []string) (time.Time, bool) {
	switch {
	case len(numbers) == 1:
		return monthEnd(year(numbers[0]), month)
	case len(numbers) == 2 && len(numbers[0]) == 4:
		return calendarDay(year(numbers[0]), month, whole(numbers[1]))
	case len(numbers) == 2:
		return calendarDay(year(numbers[1]), month, whole(numbers[0]))
	}
	return time.Time{}, false
}

func period(numbers []string, quarterly bool) (time.Time, bool) {
	if len(numbers[0]) != 4 {
		slices.Reverse(numbers)
	}
	month := whole(numbers[1])
	if quarterly {
		month *= 3
	}
	if len(numbers[0]) != 4 || len(numbers[1]) > 2 {
		return time.Time{}, false
	}
	return monthEnd(year(numbers[0]), month)
}

func compactDate(digits string) (time.Time, bool) {
	switch len(digits) {
	case 4:
		return monthEnd(year(digits), 12)
	case 6:
		return monthEnd(year(digits[:4]), whole(digits[4:]))
	case 8:
		return calendarDay(year(digits[:4]), whole(digits[4:6]), whole(digits[6:]))
	}
	return time.Time{}, false
}

func numericDate(numbers []string, order DateOrder) (time.Time, bool) {
	switch {
	case len(numbers[0]) == 4:
		return calendarDay(year(numbers[0]), whole(numbers[1]), whole(numbers[2]))
	case len(numbers[0]) > 2 || len(numbers[1]) > 2:
		return time.Time{}, false
	case order == MonthFirst:
		return calendarDay(year(numbers[2]), whole(numbers[0]), whole(numbers[1]))
	}
	return calendarDay(year(numbers[2]), whole(numbers[1]), whole(numbers[0]))
}

func monthEnd(year, month int) (time.Time, bool) {
	first, ok := calendarDay(year, month, 1)
	return first.AddDate(0, 1, -1), ok
}

func calendarDay(year, month, day int) (time.Time, bool) {
	if year < 1600 || year > 2400 || month < 1 || month > 12 || day < 1 || day > 31 {
		return time.Time{}, false
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return date, date.Day() == day
}

func looksDated(c cell) bool {
	if _, ok := parseDate(c.text, DayFirst); ok {
		return true
	}
	_, ok := parseDate(c.text, MonthFirst)
	return ok
}
