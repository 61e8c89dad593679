// Package workflow is what the API and the command line both do. Start with
// [LoadProblem], [EvaluatePlan] and [FitHistory]; the packages below hold the other steps.
//
//	option   the options that a query and the command line share
//	days     a plan on one given day, and on many random ones
//	handout  a day's sheets and pages for drivers
//	report   a job as users see it
//	bench    the solver against reference values
package workflow
