-- How many of a verification's events the model is known to have been trained on.
alter table model_verifications add column training_events int default 0 not null;
