package coupledml.model.format;

import coupledml.model.Summary;
import coupledml.model.predictor.Deployment;
import java.io.Serializable;

/** What a fitted model stage holds besides its params. */
public record FittedStage(Deployment deployment, Summary summary) implements Serializable {}
