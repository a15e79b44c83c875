//! The traits that each type had in the first release. A break here fails to compile.

use bladerow::*;
use serde::{Serialize, de::DeserializeOwned};
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};

macro_rules! traits {
    ($([$($bounds:tt)+] { $($name:ident),+ $(,)? })+) => {$(
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            $(has::<$name>();)+
        };
    )+};
}

traits! {
    [Debug + Send + Sync + Unpin] {
        CascadeCase, CascadeLayer, CascadeLoss, CascadeLossPart, CascadeMethod, CascadePlane,
        CascadePoint, CascadeResult, CascadeSweep, ChannelCase, ChannelResult, Choke, ChokingFlows,
        ComponentDescription, ComponentLoss, Description, DesignChoice, DesignResult, DomeMargin,
        Duty, EdgeDescription, EdgeResult, Error, ExportFormat, Fluid, FluidCase, FluidChoke,
        FluidError, FluidProperties, FluidResult, FluidShock, Given, ImportResult, InputError,
        InverseCase, InverseCurve, InverseResult, InverseTarget, LossPart, Machine, MapChoke,
        MapLine, MapPlan, MapPoint, MapResult, Method, Overall, PointResult, Quasi3d, Quasi3dRow,
        Quasi3dSection, Report, RowChoke, RowDescription, RowResult, RunResult, SaturatedStates,
        Sensitivity, ShaftResult, Side, SideVelocities, StageFile, Stall, State, StationResult,
        Status, SurfaceResult, SweepPlan, SweepPoint, SweepResult,
    }
    [Clone] {
        CascadeCase, CascadeLayer, CascadeLoss, CascadeLossPart, CascadeMethod, CascadePlane,
        CascadePoint, CascadeResult, CascadeSweep, ChannelCase, ChannelResult, Choke, ChokingFlows,
        ComponentDescription, ComponentLoss, Description, DesignChoice, DesignResult, DomeMargin,
        Duty, EdgeDescription, EdgeResult, ExportFormat, Fluid, FluidCase, FluidChoke, FluidError,
        FluidProperties, FluidResult, FluidShock, Given, ImportResult, InputError, InverseCase,
        InverseCurve, InverseResult, InverseTarget, LossPart, Machine, MapChoke, MapLine, MapPlan,
        MapPoint, MapResult, Method, Overall, PointResult, Quasi3d, Quasi3dRow, Quasi3dSection,
        Report, RowChoke, RowDescription, RowResult, RunResult, SaturatedStates, Sensitivity,
        ShaftResult, Side, SideVelocities, StageFile, Stall, State, StationResult, Status,
        SurfaceResult, SweepPlan, SweepPoint, SweepResult,
    }
    [UnwindSafe + RefUnwindSafe] {
        CascadeLayer, CascadeLoss, CascadeLossPart, CascadeMethod, CascadePlane, CascadePoint,
        CascadeResult, CascadeSweep, ChannelResult, Choke, ChokingFlows, ComponentDescription,
        ComponentLoss, Description, DesignChoice, DesignResult, DomeMargin, EdgeDescription,
        EdgeResult, ExportFormat, FluidChoke, FluidError, FluidProperties, FluidResult, FluidShock,
        Given, ImportResult, InputError, InverseCurve, InverseResult, InverseTarget, LossPart,
        MapChoke, MapLine, MapPlan, MapPoint, MapResult, Method, Overall, PointResult, Quasi3d,
        Quasi3dRow, Quasi3dSection, Report, RowChoke, RowDescription, RowResult, RunResult,
        SaturatedStates, Sensitivity, ShaftResult, Side, SideVelocities, StageFile, Stall, State,
        StationResult, Status, SurfaceResult, SweepPlan, SweepPoint, SweepResult,
    }
    [Serialize] {
        CascadeLayer, CascadeLoss, CascadeLossPart, CascadeMethod, CascadePlane, CascadePoint,
        CascadeResult, CascadeSweep, ChannelResult, Choke, ChokingFlows, ComponentDescription,
        ComponentLoss, Description, DesignChoice, DesignResult, DomeMargin, EdgeDescription,
        EdgeResult, FluidChoke, FluidProperties, FluidResult, FluidShock, ImportResult, InputError,
        InverseCurve, InverseResult, InverseTarget, LossPart, MapChoke, MapLine, MapPoint,
        MapResult, Method, Overall, PointResult, Quasi3d, Quasi3dRow, Quasi3dSection, RowChoke,
        RowDescription, RowResult, RunResult, SaturatedStates, Sensitivity, ShaftResult, Side,
        SideVelocities, Stall, StationResult, Status, SurfaceResult, SweepPoint, SweepResult,
    }
    [DeserializeOwned] { CascadeMethod, Method, Overall, Status }
    [Display] {
        CascadeResult, CascadeSweep, ChannelResult, Description, DesignResult, Error, FluidError,
        FluidResult, Given, ImportResult, InputError, InverseResult, MapResult, RunResult, Status,
        SweepResult,
    }
    [Default] { Choke, MapPlan, Overall, State }
    [Copy] {
        CascadeMethod, ExportFormat, FluidError, Given, InverseTarget, Method, Side, State, Status,
    }
    [PartialEq] {
        CascadeMethod, ExportFormat, FluidError, Given, InputError, InverseTarget, Method, Side,
        State, Status,
    }
    [Eq] { CascadeMethod, ExportFormat, InverseTarget, Method, Side, Status }
    [std::error::Error] { Error, FluidError, InputError }
    [From<InputError>] { Error }
}
