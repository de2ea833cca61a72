import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
import{b as a}from"./chunk-7UG3GXHC.js";import"./chunk-PVL4BV22.js";import"./chunk-ZNESTJFE.js";import"./chunk-JZJILYHE.js";import"./chunk-YQZNADVC.js";import"./chunk-D2EEXDJM.js";import"./chunk-RDVMDC3I.js";export{a as composeToot};
