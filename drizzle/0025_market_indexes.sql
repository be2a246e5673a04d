DROP INDEX "decisions_by_market";--> statement-breakpoint
DROP INDEX "leveraged_by_market";--> statement-breakpoint
DROP INDEX "orders_by_market";--> statement-breakpoint
DROP INDEX "trades_by_market";--> statement-breakpoint
CREATE INDEX "decisions_by_market_and_result" ON "decisions" USING btree ("desk","market_key","result","id");--> statement-breakpoint
CREATE INDEX "leveraged_by_market_and_state" ON "leveraged_positions" USING btree ("desk","market_key","ended","id");--> statement-breakpoint
CREATE INDEX "orders_by_market_and_status" ON "orders" USING btree ("desk","market_key","status","id");--> statement-breakpoint
CREATE INDEX "trades_by_market_and_kind" ON "trades" USING btree ("desk","market_key","kind","id");