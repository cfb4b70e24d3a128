package notional_test

import (
	"fmt"
	"log"

	"github.com/halley-risk/halley/balance/notional"
)

// Sweden in 2008, in millions of kronor, from Boado-Penas, Settergren and Vidal-Meliá.
func Example() {
	statements, err := notional.Statements([]notional.Accounts{
		{Year: 2007, BufferFund: 898_472, ContributionAsset: 6_115_970, LiabilityContributors: 4_909_569, LiabilityPensioners: 2_086_915},
		{Year: 2008, BufferFund: 707_087, ContributionAsset: 6_477_351, LiabilityContributors: 5_156_684, LiabilityPensioners: 2_271_123},
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("balance ratio %.4f, result %.0f\n", statements[1].BalanceRatio(), statements[1].Changes.Result())
	// Output: balance ratio 0.9672, result -261327
}
