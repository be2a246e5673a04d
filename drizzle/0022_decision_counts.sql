CREATE TABLE "decision_counts" (
	"desk" text NOT NULL,
	"day" integer NOT NULL,
	"strategy" text NOT NULL,
	"result" text NOT NULL,
	"refusal" text NOT NULL,
	"count" bigint NOT NULL,
	CONSTRAINT "decision_counts_desk_day_strategy_result_refusal_pk" PRIMARY KEY("desk","day","strategy","result","refusal")
);
--> statement-breakpoint
ALTER TABLE "decision_counts" ADD CONSTRAINT "decision_counts_desk_desks_id_fk" FOREIGN KEY ("desk") REFERENCES "public"."desks"("id") ON DELETE no action ON UPDATE no action;