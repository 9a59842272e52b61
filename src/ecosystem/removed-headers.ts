// Written by scripts/refresh-cpp-changes.js from DuckDB's sources.

export const HEADERS_REMOVED_IN = "v2.0.0";

/** The C++ headers that the line before had, each without its `duckdb/` and `.hpp`. */
export const REMOVED_HEADERS = `
  common/arrow/arrow_merge_event common/arrow/arrow_query_result common/arrow/arrow_util
  common/arrow/physical_arrow_batch_collector common/arrow/physical_arrow_collector
  common/arrow/result_arrow_wrapper common/complex_json common/enums/current_transaction_state
  common/enums/deprecated_using_key_syntax common/enums/explain_format common/enums/pending_execution_result
  common/enums/profiler_format common/enums/stream_execution_result common/extra_type_info
  common/extra_type_info/enum_type_info common/fast_mem common/progress_bar/unscented_kalman_filter
  common/types/variant_value common/vector_operations/senary_executor common/vector_operations/septenary_executor
  execution/operator/csv_scanner/csv_multi_file_info execution/operator/helper/physical_batch_collector
  execution/operator/helper/physical_buffered_batch_collector execution/operator/helper/physical_buffered_collector
  execution/operator/helper/physical_materialized_collector function/udf_function
  function/window/window_rank_function function/window/window_rownumber_function
  function/window/window_value_function main/chunk_scan_state main/chunk_scan_state/batched_data_collection
  main/chunk_scan_state/query_result main/extension/generated_extension_loader main/materialized_query_result
  main/pending_query_result main/profiling_info main/profiling_node main/profiling_utils main/stream_query_result
  optimizer/join_order/join_relation optimizer/join_order/relation_statistics_helper optimizer/sum_rewriter
  parser/expression/bound_expression parser/transformer planner/expression_binder/aggregate_binder
  planner/expression_binder/try_operator_binder planner/operator/logical_simple
  planner/subquery/has_correlated_expressions planner/subquery/rewrite_cte_scan storage/caching_file_system
  storage/caching_file_system_wrapper storage/external_file_cache storage/external_file_cache_util
  verification/copied_statement_verifier verification/deserialized_statement_verifier
  verification/explain_statement_verifier verification/external_statement_verifier verification/fetch_row_verifier
  verification/no_operator_caching_verifier verification/parsed_statement_verifier
  verification/prepared_statement_verifier verification/statement_verifier
  verification/unoptimized_statement_verifier`;
