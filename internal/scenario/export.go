package scenario

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/halley-risk/halley/internal/result"
	"github.com/halley-risk/halley/sim"
)

// CheckExport says why the plan has no paths to export, if it has none.
func (p *Plan) CheckExport() error {
	first, ok := p.combinations[0].job.(pathsJob)
	switch {
	case !ok:
		return fmt.Errorf("the scenario's kind is %s; want kind paths, the one that exports its paths", p.Kind)
	case p.Paths() == 0:
		return errors.New("paths is 0, so there is nothing to export; want --paths 1 or more")
	case slices.ContainsFunc(p.combinations, func(c combination) bool { return !slices.Equal(c.job.(pathsJob).exportFields(), first.exportFields()) }):
		return errors.New("the sweep changes the funds or the sector, and so the columns; want one file for each, with --set in place of the sweep")
	}
	return nil
}

// Export simulates again the paths that Run summarised, with a row for each path
// and step, in that order. The plan must pass CheckExport.
func (p *Plan) Export(ctx context.Context, machine sim.Config) result.Stream {
	var fields []result.Field
	for i, a := range p.axes {
		field := result.Field{Name: a.key, Type: result.TextField}
		if p.isNumeric(i) {
			field.Type = result.RealField
		}
		fields = append(fields, field)
	}
	fields = append(fields, p.combinations[0].job.(pathsJob).exportFields()...)
	return result.Stream{Fields: fields, Rows: func(write func([]result.Cell) error) error {
		for _, c := range p.combinations {
			row := make([]result.Cell, len(fields))
			for i, label := range c.labels {
				if row[i] = label; fields[i].Type == result.TextField {
					row[i] = result.Text(label.Text)
				}
			}
			config := c.settings.config
			config.Kernel, config.Progress = machine.Kernel, machine.Progress
			if err := c.job.(pathsJob).export(ctx, config, row[len(c.labels):], func() error { return write(row) }); err != nil {
				return err
			}
		}
		return nil
	}}
}

// exportFields gives funds a prefix, so that no name can pass for another column.
func (j pathsJob) exportFields() []result.Field {
	fields := []result.Field{{Name: "path", Type: result.WholeField}, {Name: "step", Type: result.WholeField}, {Name: "year"}}
	for _, name := range (pathsModel{pathsJob: j}).fans() {
		fields = append(fields, result.Field{Name: name})
	}
	for _, f := range j.market.Funds {
		fields = append(fields, result.Field{Name: "fund_" + f.Name})
	}
	return fields
}

// export fills row with exportFields before each call of write.
func (j pathsJob) export(ctx context.Context, config sim.Config, row []result.Cell, write func() error) error {
	grid, err := j.market.Grid(1/float64(j.stepsPerYear), j.steps)
	if err != nil || config.Paths == 0 {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	config.Workers = 1 // which takes the tiles in order; writing is the slow part
	_, err = sim.Run(ctx, &exporter{pathsModel: pathsModel{j, grid}, row: row, write: write, stop: stop}, config)
	return cmp.Or(context.Cause(ctx), err)
}
