package submissions

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
)

// A Builder collects rows, in any order, into a [Table].
type Builder struct {
	columns []string
	words   [][]string
	codes   [][]int32
	codeOf  []map[string]int32
	taskOf  map[string]int // by the bytes of a task's codes
	key     []byte
	tasks   int

	outputs  []Output
	outputOf map[Output]int32
	rows     []row
}

type row struct {
	task, output, line int32
	value              float64
}

// NewBuilder returns a builder for a table with these task columns.
func NewBuilder(columns ...string) *Builder {
	b := &Builder{
		columns: slices.Clone(columns), words: make([][]string, len(columns)), codes: make([][]int32, len(columns)),
		taskOf: map[string]int{}, outputOf: map[Output]int32{},
	}
	for range columns {
		b.codeOf = append(b.codeOf, map[string]int32{})
	}
	return b
}

// Task returns the index of the task with these values, one for each column, and adds it if it is new.
func (b *Builder) Task(values ...string) int {
	b.key = b.key[:0]
	for column := range b.columns {
		b.key = binary.LittleEndian.AppendUint32(b.key, uint32(b.wordCode(column, values[column])))
	}
	task, known := b.taskOf[string(b.key)]
	if !known {
		task = b.tasks
		b.tasks++
		b.taskOf[string(b.key)] = task
		for column := range b.columns {
			b.codes[column] = append(b.codes[column], int32(binary.LittleEndian.Uint32(b.key[4*column:])))
		}
	}
	return task
}

// addTask adds a task that the caller knows to be new, by the codes of its words in the order of the columns.
func (b *Builder) addTask(words ...[]int32) int32 {
	column := 0
	for _, codes := range words {
		for _, code := range codes {
			b.codes[column] = append(b.codes[column], code)
			column++
		}
	}
	b.tasks++
	return int32(b.tasks - 1)
}

func (b *Builder) wordCode(column int, word string) int32 {
	code, known := b.codeOf[column][word]
	if !known {
		word, code = strings.Clone(word), int32(len(b.words[column]))
		b.codeOf[column][word], b.words[column] = code, append(b.words[column], word)
	}
	return code
}

// Add adds a value to a task that [Builder.Task] returned.
func (b *Builder) Add(task int, output Output, value float64) {
	b.rows = append(b.rows, row{task: int32(task), output: b.outputCode(output), value: value})
}

func (b *Builder) outputCode(output Output) int32 {
	code, known := b.outputOf[output]
	if !known {
		code = int32(len(b.outputs))
		b.outputOf[output], b.outputs = code, append(b.outputs, output)
	}
	return code
}

// Table returns the table of what was added so far.
func (b *Builder) Table() *Table {
	n := len(b.rows)
	t := &Table{
		columns: b.columns, words: slices.Clone(b.words), codes: slices.Clone(b.codes), outputs: b.outputs,
		start:  make([]int32, b.tasks+1),
		output: make([]int32, n), level: make([]float64, n), value: make([]float64, n), line: make([]int32, n),
	}
	// Two stable counting sorts: by output, then by task.
	rank := b.outputRanks()
	next := make([]int32, len(b.outputs)+1)
	for _, r := range b.rows {
		next[rank[r.output]+1]++
		t.start[r.task+1]++
	}
	accumulate(next)
	accumulate(t.start)
	byOutput := make([]int32, n)
	for i, r := range b.rows {
		byOutput[next[rank[r.output]]] = int32(i)
		next[rank[r.output]]++
	}
	next = slices.Clone(t.start)
	for _, i := range byOutput {
		r := b.rows[i]
		at := next[r.task]
		next[r.task]++
		t.output[at], t.level[at], t.value[at], t.line[at] = r.output, b.outputs[r.output].Level, r.value, r.line
	}
	return t
}

func (b *Builder) outputRanks() []int {
	sorted := slices.Clone(b.outputs)
	slices.SortStableFunc(sorted, func(x, y Output) int {
		return cmp.Or(cmp.Compare(x.Type, y.Type), cmp.Compare(x.Level, y.Level))
	})
	rank := make([]int, len(sorted))
	for i, output := range sorted {
		rank[b.outputOf[output]] = i
	}
	return rank
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
