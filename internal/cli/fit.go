package cli

import (
	"github.com/spf13/cobra"

	"github.com/halley-risk/halley/internal/fit"
	"github.com/halley-risk/halley/internal/input"
)

func fitCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "fit",
		Short: "Estimate funds, a short rate or time series from history",
		Long:  "Estimate parameters from history, with standard errors. --out NAME.yaml writes them as a scenario.",
		RunE: func(c *cobra.Command, args []string) error {
			if len(args) == 0 {
				return c.Help()
			}
			return input.Place{}.Errorf("fit is followed by %s; want funds, rates or series, and then a file", input.Quote(args[0]))
		},
	}
	c.AddCommand(fitFundsCommand(), fitRatesCommand(), fitSeriesCommand())
	return c
}

func fitFundsCommand() *cobra.Command {
	var request fit.FundsRequest
	c := &cobra.Command{
		Use:   "funds FILE",
		Short: "Estimate funds' volatilities and correlations from unit values",
		Long: "Estimate funds' volatilities and correlations from their month-end unit values. FILE has a\n" +
			"column for each fund, or columns date, fund, value and assets, or is Chile's download.",
		Example: "  halley fit funds unit-values.csv --deflator prices.csv --from 2015-01 --out sector.yaml",
	}
	(&fitFlags{}).register(c, "date, fund, value or assets", func(source fit.Source) (*fit.Outcome, error) {
		request.Source = source
		return fit.Funds(request)
	})
	c.Flags().StringArrayVar(&request.Only, "fund", nil, "use only fund `NAME`; repeatable")
	c.Flags().StringVar(&request.Deflator, "deflator", "", "divide the values by the price index in `FILE`")
	c.Flags().StringVar(&request.DeflatorColumn, "deflator-column", "", "take the index from column `NAME`")
	c.Flags().StringVar(&request.DeflatorSheet, "deflator-sheet", "", "take the index from sheet `NAME`")
	return c
}

func fitRatesCommand() *cobra.Command {
	var model string
	c := &cobra.Command{
		Use:     "rates FILE",
		Short:   "Fit a Vasicek or CIR short rate by maximum likelihood",
		Long:    "Fit a Vasicek or CIR short rate by maximum likelihood. FILE has a column of dates and one of rates.",
		Example: "  halley fit rates bills.csv --model vasicek --percent --out rates.yaml",
	}
	flags := &fitFlags{}
	flags.register(c, "date or rate", func(source fit.Source) (*fit.Outcome, error) { return fit.Rates(source, model) })
	flags.registerPercent(c)
	c.Flags().StringVar(&model, "model", "vasicek", "fit model `NAME`: vasicek or cir")
	return c
}

func fitSeriesCommand() *cobra.Command {
	var equations fit.Equations
	c := &cobra.Command{
		Use:   "series FILE",
		Short: "Fit the ARMA and VAR equations of a pension system's uncertainty",
		Long: "Fit the equations of key uncertainty, in kinds payg and notional. FILE has a column year, and one\n" +
			"for each source: fertility, mortality, migration, unemployment, inflation, interest, wages or\n" +
			"disability. A source that no flag names gets an AR(1).",
		Example: "  halley fit series history.csv --percent --arma fertility=4,1 \\\n" +
			"    --var unemployment,inflation,interest=2 --regress wages=unemployment",
	}
	flags := &fitFlags{}
	flags.register(c, "year or a source", func(source fit.Source) (*fit.Outcome, error) { return fit.Series(source, equations) })
	flags.registerPercent(c)
	c.Flags().StringArrayVar(&equations.ARMA, "arma", nil, "fit an ARMA, as `SOURCE=P,Q`; repeatable")
	c.Flags().StringArrayVar(&equations.VAR, "var", nil, "fit a VAR with P lags, as `SOURCE,SOURCE=P`; repeatable")
	c.Flags().StringArrayVar(&equations.Regress, "regress", nil, "fit a source on another's year and year before, as `SOURCE=OTHER`; repeatable")
	return c
}
