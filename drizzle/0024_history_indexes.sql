DROP INDEX "decisions_by_strategy";--> statement-breakpoint
DROP INDEX "leveraged_by_strategy";--> statement-breakpoint
DROP INDEX "orders_by_strategy";--> statement-breakpoint
DROP INDEX "trades_by_ending";--> statement-breakpoint
ALTER TABLE "trades" ADD COLUMN "kind" text GENERATED ALWAYS AS (closed_by || case when pnl > 0 then ' win' when pnl < 0 then ' loss' else ' even' end) STORED NOT NULL;--> statement-breakpoint
CREATE INDEX "decisions_by_strategy_and_result" ON "decisions" USING btree ("desk","strategy","result","id");--> statement-breakpoint
CREATE INDEX "leveraged_by_state" ON "leveraged_positions" USING btree ("desk","ended","id");--> statement-breakpoint
CREATE INDEX "leveraged_by_strategy_and_state" ON "leveraged_positions" USING btree ("desk","strategy","ended","id");--> statement-breakpoint
CREATE INDEX "markets_by_slug" ON "markets" USING btree ("desk",md5(definition ->> 'slug'));--> statement-breakpoint
CREATE INDEX "markets_unresolved" ON "markets" USING btree ("desk") WHERE resolved_at is null;--> statement-breakpoint
CREATE INDEX "orders_by_strategy_and_status" ON "orders" USING btree ("desk","strategy","status","id");--> statement-breakpoint
CREATE INDEX "trades_by_kind" ON "trades" USING btree ("desk","kind","id");--> statement-breakpoint
CREATE INDEX "trades_by_strategy_and_kind" ON "trades" USING btree ("desk","strategy","kind","id");--> statement-breakpoint
CREATE INDEX "trades_by_time" ON "trades" USING btree ("desk","closed_at");--> statement-breakpoint
CREATE INDEX "audit_log_actor_kind_id_index" ON "audit_log" USING btree ("actor","kind","id");