-- The variables that an agent's orchestration server has set, as a JSON object. It gets them back with each request.
alter table conversation add column variables text;
